import { describe, expect, it } from 'vitest';
import { defineReplica, field, type Replica } from '../index.ts';
import { type Member, Party, seeded } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

const SEED_COUNT = Number(process.env.CHURN_SEEDS ?? 4);
const LATENCIES_MS = [20, 300, 900, 2000];
const STEPS = 30;

const fields = { x: field.int() };
const Score = defineReplica('Score', fields, { authority: 'host', onOwnerLeave: 'keep' });
const Gift = defineReplica('Gift', fields, { spawnBy: 'host' });
const replicas = [
  defineReplica('Avatar', fields),
  defineReplica('Crate', fields, { onOwnerLeave: 'keep' }),
  defineReplica('Pawn', fields, { authority: 'host', spawnBy: 'anyone' }),
  defineReplica('KeptPawn', fields, { authority: 'host', spawnBy: 'anyone', onOwnerLeave: 'keep' }),
  Score,
  Gift,
];
const types = [...replicas, Soldier];
const mishaps = ['none', 'a guest leaves', 'the host changes', 'the host crashes'] as const;

const numberIn = (entity) => (entity instanceof Soldier ? entity.values[0] : entity.x);
const worldOf = (member: Member) =>
  member
    .all()
    .map((entity) => `${entity.networkId} ${entity.owner} ${numberIn(entity)}`)
    .sort();

/** Four peers spawn, hand over, despawn and pair again over lopsided links. Returns those who are left, host first. */
async function play(seed: number, Type: new () => Replica, mishap: (typeof mishaps)[number]) {
  const random = seeded(seed);
  // Close seeds begin alike.
  for (let count = 0; count < 5; count++) random();
  const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)];
  const party = new Party({ role: 'peer', hostId: 'a', replicas, tickRate: 10, ...allocating(Soldier) }, { seed });
  const { network } = party;
  let members: Member[] = [];
  for (const name of 'abcd') {
    const member = await party.add(name);
    for (const other of members) await party.connect(member, other);
    members.push(member);
  }
  await party.settle(500);
  let [host] = members;
  const gone: string[] = [];
  const remove = (member: Member) => {
    members = members.filter((other) => other !== member);
    gone.push(member.id);
  };
  const appoint = (member: Member) => {
    host = member;
    for (const other of members) other.setRole('peer', { hostId: host.id });
    for (const id of gone) host.releaseOwner(id);
  };

  for (let step = 0; step < STEPS; step++) {
    const member = pick(members);
    const other = pick(members.filter((one) => one !== member));
    const action = random();
    const isSpare = member !== host && gone.length === 0;
    if (action < 0.2) network.setConditions({ latencyMs: pick(LATENCIES_MS) }, { from: member.id, to: other.id });
    else if (action < 0.4) {
      if (member === host || Type === Score || Type === Gift) host.spawn(Type, {}, { owner: pick(members).id });
      else member.spawn(Type);
    } else if (action < 0.55) {
      const entity = pick(host.all());
      if (entity) host.setOwner(entity, member.id);
    } else if (action < 0.68) {
      const by = random() < 0.5 || Type === Score ? host : member;
      const entity = pick(by.all().filter(({ owner }) => by.isHost || owner === by.id));
      if (entity) by.despawn(entity);
    } else if (action < 0.85) member.pushConnection(other.id);
    else if (mishap === 'the host crashes' && isSpare) {
      network.crash(host.id);
      remove(host);
      for (const survivor of members) {
        survivor.popConnection(host.id);
        survivor.peer.closeConnection(host.id, { notify: false });
      }
      appoint(member);
    } else if (mishap === 'the host changes' && action > 0.9) appoint(member);
    else if (mishap !== 'none' && isSpare) {
      remove(member);
      member.peer.disconnect();
    }
    for (const entity of members.flatMap((one) => one.all()).filter(({ hasAuthority }) => hasAuthority)) {
      if (entity instanceof Soldier) entity.values[0] = step;
      else Object.assign(entity, { x: step });
    }
    await network.advance(random() * random() * 900);
  }
  // So that no game ends by agreeing on an empty world.
  host.spawn(Type);
  await network.advance(25_000);
  return { party, members: [host, ...members.filter((member) => member !== host)] };
}

describe.each(mishaps)('a mesh ends in one world, when the mishap is: %s', (mishap) => {
  const games = types.flatMap((Type, typeIndex) =>
    Array.from({ length: SEED_COUNT }, (_, round) => {
      const seed = (round * mishaps.length + mishaps.indexOf(mishap)) * types.length + typeIndex + 1;
      return [Type.name, seed, Type] as const;
    }),
  );

  it.each(games)('with a %s (seed %i)', async (_, seed, Type) => {
    const { party, members } = await play(seed, Type, mishap);
    const [world, ...copies] = members.map(worldOf);
    expect(world).not.toEqual([]);
    for (const copy of copies) expect(copy).toEqual(world);
    // A spawn can cross a change of host.
    expect(party.trouble.filter((code) => code !== 'spawn-refused')).toEqual([]);
  });
});
