import { defineReplica, field, record, saveWorld, struct, u16, utf8 } from '../../index.ts';
import { Party } from '../../testing/party.ts';

/** One field of every kind. The files beside this one were written from it, so it must not change. */
export const heroFields = () => ({
  name: field.string(),
  x: field.float({ min: -100, max: 4000, step: 0.1 }),
  mass: field.float(),
  lives: field.int({ min: -5, max: 9 }),
  heading: field.angle({ bits: 12 }),
  alive: field.boolean({ default: true }),
  mood: field.enum(['calm', 'cross', 1]),
  spin: field.quaternion({ bits: 10 }),
  at: field.vector3({ min: 0, max: 100, step: 0.25 }),
  face: field.bytes(),
  stats: field.struct({ wins: field.int(), titles: field.array(field.string()) }),
  bag: field.map(field.struct({ count: field.int() })),
  slots: field.map(field.ref(), { key: field.int() }),
  rival: field.ref(),
  badge: field.of(struct({ rank: u16, motto: utf8 }), { default: { rank: 0, motto: '' } }),
});
export const Hero = defineReplica('Hero', heroFields());
export const Coin = defineReplica(
  'Coin',
  { x: field.float({ min: 0, max: 4000, step: 0.1 }) },
  { onOwnerLeave: 'keep' },
);
export const replicas = [Hero, Coin];

export const ADA = {
  name: 'Ada \u{1f680} \ud800',
  x: -12.3,
  mass: 1.5,
  lives: -2,
  heading: Math.PI / 2,
  alive: false,
  mood: 1 as const,
  spin: { x: 0, y: 1, z: 0, w: 0 },
  at: { x: 1.25, y: 2, z: 99.75 },
  face: Uint8Array.of(0, 255, 7),
  stats: { wins: 70_000, titles: ['first', '', 'fast'] },
  bag: new Map([
    ['__proto__', { count: 2 }],
    ['rope', { count: 0 }],
  ]),
  badge: { rank: 3, motto: 'onward' },
};

/** Two heroes who are each other's rivals, and a coin that rolls for 12 s while another comes and goes. */
export async function playSampleGame() {
  const party = new Party({ latencyMs: 20 }, { replicas });
  const [host, guest] = await party.gather(2);
  const ada = host.spawn(Hero, ADA);
  const coin = host.spawn(Coin);
  const grace = guest.spawn(Hero, { name: 'Grace' });
  await party.network.advance(500);
  ada.rival = host.replicas.get(grace.networkId) ?? null;
  ada.slots.set(4, coin);
  grace.rival = guest.replicas.get(ada.networkId) ?? null;
  await party.network.advance(500);
  const save = saveWorld(host);

  await party.network.run(new Promise((resolve) => host.once('tick', resolve)));
  const recorder = record(host);
  let ticks = 0;
  let visitor: InstanceType<typeof Coin>;
  host.on('tick', () => {
    coin.x += 1;
    if (++ticks === 40) visitor = host.spawn(Coin, { x: 999 });
    if (ticks === 60) host.setOwner(visitor, 'p1');
    if (ticks === 80) host.despawn(visitor);
    if (ticks === 150) ada.stats.titles.push('late');
    if (ticks === 200) {
      coin.x += 1000;
      host.teleport(coin);
    }
  });
  await party.network.advance(12_010);
  return { party, host, guest, save, recording: recorder.stop() };
}
