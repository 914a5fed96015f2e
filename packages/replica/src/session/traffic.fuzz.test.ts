import { RallynetError, utf8 } from '@rallynet/bitstream';
import { expect, it } from 'vitest';
import { defineReplica, field, type ReplicaManager } from '../index.ts';
import { checkOf } from '../snapshot/header.ts';
import { corrupt, FUZZ_RUNS } from '../testing/corrupt.ts';
import { seeded } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';
import { type Parcel, Wire } from '../testing/wire.ts';

const TICKS = 12;
const BURST = 200;

const Thing = defineReplica('Thing', {
  x: field.float({ min: 0, max: 100, step: 0.1 }),
  mass: field.float(),
  mode: field.enum(['a', 'b', 'c']),
  turn: field.quaternion(),
  name: field.string(),
  bag: field.array(field.array(field.int({ min: 0, max: 4 }))),
  table: field.map(field.ref()),
  note: field.of(utf8, { default: '', ownerOnly: true }),
});
const options = { replicas: [Thing], ...allocating(Soldier) };

/** Gives a damaged snapshot a good check, as a remote that meant harm would. */
function reseal(damaged: Uint8Array, original: Uint8Array, fence: number): void {
  for (let modelTick = 0; modelTick <= TICKS; modelTick++) {
    if (checkOf(original, fence, modelTick) !== ((original[0] << 8) | original[1])) continue;
    damaged[0] = checkOf(damaged, fence, modelTick) >> 8;
    damaged[1] = checkOf(damaged, fence, modelTick);
  }
}

function play(manager: ReplicaManager, random: () => number): void {
  for (const thing of manager.all(Thing).filter(({ hasAuthority }) => hasAuthority)) {
    Object.assign(thing, { x: random() * 100, mass: random(), turn: { x: random(), y: 0, z: 0, w: 1 } });
    if (random() < 0.3) thing.bag.unshift([1, 2]);
    if (random() < 0.2) thing.table.set(`${thing.bag.length}`, thing);
    if (random() < 0.1) thing.note += 'é';
    if (random() < 0.02) thing.name = `${random()}`.repeat(25);
    if (random() < 0.1) manager.despawn(thing);
    else if (random() < 0.12 && manager.isHost) manager.setOwner(thing, 'bad');
  }
  for (const soldier of manager.all(Soldier)) soldier.values[0]++;
  if (random() < 0.4) manager.spawn(random() < 0.7 ? Thing : Soldier);
  manager.update();
}

const isSane = ({ x, mass, mode, turn, bag }: InstanceType<typeof Thing>) =>
  x >= 0 && x <= 100 && Number.isFinite(mass + turn.w) && mode !== undefined && bag.flat().every((item) => item <= 4);

/** One game in which what 'bad' sends is corrupted. Returns the count of corrupted inputs. */
function round(seed: number, target: 'snapshots' | 'messages'): number {
  const random = seeded(seed);
  const wire = new Wire();
  // The bad peer is a client of a server that has an honest client too, or else is itself the server.
  const isClient = seed % 3 > 0;
  const server = wire.add(isClient ? 'server' : 'bad', { role: 'server', ...options });
  const members = [server];
  for (const name of isClient ? ['bad', 'honest'] : ['victim']) {
    const replicas = seed % 40 === 1 && name === 'bad' ? [] : [Thing];
    members.push(wire.add(name, { role: 'client', ...options, replicas }));
    members.at(-1)?.pushConnection(server.id);
    server.pushConnection(name);
  }
  for (const member of members) member.on('error', () => {}).on('warning', () => {});
  let count = 0;
  let isDropped = false;
  const deliver = (parcel: Parcel) => {
    try {
      wire.deliver(parcel);
    } catch (error) {
      if (!(error instanceof RallynetError)) throw error;
      isDropped = true;
    }
  };
  const handle = (parcel: Parcel) => {
    if (parcel.from !== 'bad' && parcel.to !== 'bad') return wire.deliver(parcel);
    if (isDropped) return;
    const isTarget = parcel.from === 'bad' && (parcel.serial === undefined) === (target === 'messages');
    if (!isTarget || random() < 0.5) return deliver(parcel);
    const fence = members.find(({ id }) => id === 'bad')?.getConnection(parcel.to)?.$session?.sendFence;
    // Some games get a burst of versions of one parcel, which goes on past the point at which a peer would drop it.
    for (let versions = seed % 4 ? 1 : BURST; versions > 0; versions--) {
      const data = corrupt(parcel.data, random);
      if (parcel.serial && fence) reseal(data, parcel.data, fence);
      deliver({ ...parcel, data });
      count++;
    }
  };
  for (let tick = 0; tick < TICKS && !isDropped; tick++) {
    wire.drain(handle);
    for (const member of members) if (member.replicas.length > 0) play(member, random);
  }
  wire.drain(handle);
  for (const member of members)
    if (!member.all(Thing).every(isSane)) throw new Error(`Seed ${seed} made an impossible value.`);
  if (wire.dropped.includes('honest')) throw new Error(`Seed ${seed} dropped the honest client.`);
  return count;
}

it.each(['snapshots', 'messages'] as const)(
  'corrupt %s at worst drop their sender, and never reach a game as impossible values',
  (target) => {
    let count = 0;
    for (let seed = 1; count < FUZZ_RUNS && seed < FUZZ_RUNS * 10; seed++) count += round(seed, target);
    expect(count).toBeGreaterThanOrEqual(FUZZ_RUNS);
  },
  120_000 + FUZZ_RUNS * 10,
);

it('turns down a snapshot with any one bit flipped, and then takes the next', () => {
  const wire = new Wire();
  const [server, client] = [
    wire.add('server', { role: 'server', ...options }),
    wire.add('client', { role: 'client', ...options }),
  ];
  const thing = server.spawn(Thing);
  server.pushConnection('client');
  client.pushConnection('server');
  wire.drain();
  thing.x = 50;
  server.update();
  const [snapshot] = wire.parcels.splice(0);
  for (let bit = 0; bit < snapshot.data.length * 8; bit++) {
    const data = snapshot.data.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte));
    expect(wire.deliver({ ...snapshot, data })).toBe(false);
  }
  expect(client.all(Thing)[0].x).toBe(0);
  server.update();
  wire.drain();
  expect(client.all(Thing)[0].x).toBe(50);
});

it.each([
  ['is empty', []],
  ['has no end mark', [0]],
  ['ends inside the start of an entry', [0b10]],
])('drops a remote whose prefix stream %s', (_, stream) => {
  const wire = new Wire();
  const server = wire.add('server', { role: 'server', ...options });
  wire.add('client', { role: 'client', ...options }).pushConnection('server');
  server.pushConnection('client');
  wire.drain();
  const data = Uint8Array.of(0, 0, 0, stream.length, ...stream, ...Array(16).fill(0));
  const check = checkOf(data, server.getConnection('client').$session.sendFence, 0);
  data.set([check >> 8, check]);
  expect(() => wire.deliver({ from: 'server', to: 'client', data, serial: 1 })).toThrow(
    expect.objectContaining({ code: 'protocol-error' }),
  );
});
