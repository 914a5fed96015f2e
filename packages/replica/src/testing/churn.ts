import { expect } from 'vitest';
import { defineReplica, field, interestGrid, type Replica } from '../index.ts';
import { readState } from '../internal.ts';
import { type Member, Party, seeded } from './party.ts';

/** A game that has been too quiet to show this many states goes on for longer. */
export const MIN_CHECKS = 100;

const position = { min: 0, max: 300, step: 0.01 };

/** `serial` grows with each edit, so a state can be placed in its entity's past. */
const fields = {
  serial: field.int({ min: 0, max: 1e6 }),
  x: field.float(position),
  y: field.float(position),
  heading: field.angle({ bits: 8 }),
  mass: field.float(),
  team: field.enum(['red', 'blue']),
  label: field.string({ maxLength: 3000 }),
  bag: field.array(field.struct({ count: field.int({ min: 0, max: 99 }), tag: field.string() })),
  scores: field.map(field.int()),
};

const Near = defineReplica('Near', fields, { interest: interestGrid({ radius: 100 }), onOwnerLeave: 'keep' });
const Filtered = defineReplica('Filtered', fields, {
  interest: (entity, viewer) => entity.team === (viewer.charCodeAt(1) % 2 ? 'red' : 'blue'),
});
const Plain = defineReplica('Plain', fields, { priority: 5 });
const TYPES = [Near, Filtered, Plain];
type Thing = InstanceType<typeof Plain>;

function edit(thing: Thing, random: () => number): void {
  const below = (limit: number) => Math.floor(random() * limit);
  thing.serial++;
  thing.x = Math.min(300, Math.max(0, thing.x + random() * 20 - 10));
  thing.heading += 0.1;
  [
    () => (thing.y = random() * 300),
    () => (thing.mass = (random() - 0.5) * 10 ** below(30)),
    () => (thing.team = random() < 0.5 ? 'red' : 'blue'),
    () => (thing.label = Array.from({ length: random() < 0.1 ? 1500 : 4 }, () => below(36).toString(36)).join('')),
    () => thing.bag.splice(below(thing.bag.length + 1), 0, { count: below(100), tag: `é${below(9)}` }),
    () => thing.bag.splice(below(thing.bag.length), 1),
    () => Object.assign(thing.bag[0] ?? {}, { count: below(100) }),
    () => thing.scores.set(`k${below(6)}`, below(2 ** 32) - 2 ** 31),
    () => thing.scores.delete(`k${below(6)}`),
  ][below(25)]?.();
}

/**
 * Plays a random game on a terrible network, checking every state as it is shown, and then that all agree.
 * Returns how many states were checked.
 */
export async function churn(seed: number, topology: 'star' | 'mesh'): Promise<number> {
  const random = seeded(seed);
  const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)];
  const conditions = { seed, latencyMs: 60, jitterMs: 50, loss: 0.15, duplicate: 0.1 };
  const party = new Party({ replicas: TYPES, tickRate: pick([20, 30]), hostId: 'host' }, conditions);
  const { network } = party;
  const isStar = topology === 'star';
  const history = new Set<string>();
  const despawnedBy = new Map<number, Member>();
  const despawnedByGuest = new Set<number>();
  const formerOwners = new Map<number, string[]>();
  const busyness = new Map<number, number>();
  const faults: string[] = [];
  const keyOf = (entity: Replica) => {
    const state = readState(entity) as unknown as Thing;
    return JSON.stringify([entity.networkId, state, [...state.scores]]);
  };
  let present: Member[] = [];
  let isPlaying = true;
  let checked = 0;

  const enter = async (name: string, role: 'server' | 'client' | 'peer') => {
    const member = await party.add(name, { role, bytesPerSecond: random() < 0.2 ? 1500 : undefined });
    const newest = new Map<number, number>();
    const gone = new Set<number>();
    // A new owner starts from the host's copy. A former owner may be ahead of that, and so may its peers in a mesh.
    const wasMoved = (id: number) => (isStar ? formerOwners.get(id)?.includes(name) : formerOwners.has(id));
    member.$hooks.sampled = (entity) => void history.add(keyOf(entity));
    member.$hooks.applied = (entity) => {
      const { networkId: id, serial, scores } = entity as Thing;
      checked++;
      if (!history.has(JSON.stringify([id, entity, [...scores]]))) faults.push(`${name} showed an invented state`);

      if (serial < (newest.get(id) ?? 0) && !wasMoved(id)) faults.push(`${name} went back in time`);
      newest.set(id, serial);
    };
    member.on('spawn', ({ networkId: id }) => {
      // Only a guest's despawn that crossed a change of owner can be overruled.
      if (gone.has(id) && !(wasMoved(id) && despawnedByGuest.has(id))) faults.push(`${name} revived one`);
    });
    member.on('despawn', (entity) => {
      // A type with an interest rule may rightly be hidden and shown again before its despawn arrives.
      const by = despawnedBy.get(entity.networkId);
      if (!isStar || by === member || (by && entity instanceof Plain)) gone.add(entity.networkId);
    });
    member.on('connection', (connection) => (connection.viewpoint = { x: random() * 300, y: random() * 300 }));
    member.on('tick', () => isPlaying && play(member));
    // The other end gives up on a handshake that a long outage interrupts.
    const dial = (other: Member): unknown =>
      member.peer.connect(other.id, { timeoutMs: 10_000 }).catch(({ code }) => {
        if (code === 'no-answer' && present.includes(member) && present.includes(other)) dial(other);
      });
    for (const other of isStar ? present.slice(0, 1) : present) dial(other);
    present.push(member);
    return member;
  };
  const play = (member: Member) => {
    const own = (member.all() as Thing[]).filter((thing) => thing.hasAuthority);
    for (const thing of own) if (random() < (busyness.get(thing.networkId) ?? 0)) edit(thing, random);
    if (random() < 0.08)
      busyness.set(member.spawn(pick(TYPES), { x: random() * 300, y: random() * 300 }).networkId, pick([0.05, 0.5, 1]));
    const victim = random() < 0.04 && pick(member.isHost ? member.all() : own);
    if (victim) {
      despawnedBy.set(victim.networkId, member);
      if (!member.isHost) despawnedByGuest.add(victim.networkId);
      member.despawn(victim);
    }
  };

  const host: Member = await enter('host', isStar ? 'server' : 'peer');
  host.on('owner', ({ networkId: id }, previous) => formerOwners.set(id, [...(formerOwners.get(id) ?? []), previous]));
  for (let step = 0, count = 0; step < 40 || (checked <= MIN_CHECKS && step < 400); step++) {
    const action = step < 2 ? 0 : random();
    const other = pick(present.slice(1));
    if (action < 0.1) await enter(`p${count++}`, isStar ? 'client' : 'peer');
    else if (action < 0.14 && other) {
      present = present.filter((member) => member !== other);
      // What the host keeps of a leaver's is its own copy, which some hear of before the host hears of the leaving.
      for (const { networkId: id, owner } of other.all(Near)) {
        if (!isStar && owner === other.id) formerOwners.set(id, [...(formerOwners.get(id) ?? []), owner]);
      }
      other.peer.disconnect({ timeoutMs: 0 });
      // In place of a timeout, for those who miss its goodbye.
      network.clock.setTimer(2000, () =>
        present.forEach(({ peer }) => void peer.closeConnection(other.id, { notify: false })),
      );
    } else if (action < 0.2 && other) network.partition([other.id]);
    else if (action < 0.32) network.heal();
    else if (action < 0.5)
      for (const each of host.connections) each.viewpoint = { x: random() * 300, y: random() * 300 };
    else if (action < 0.7 && host.all().length > 0) {
      const thing = pick(host.all());
      // Sometimes again within a round trip, while a former owner is still sending.
      do {
        host.setOwner(thing, pick([host.id, ...host.connections.map(({ address }) => address)]));
        await network.advance(60);
      } while (random() < 0.5 && thing.isSpawned);
    }
    await network.advance(random() * 500);
  }
  isPlaying = false;
  network.heal();
  await network.advance(20_000);

  expect(faults).toEqual([]);
  expect(party.trouble.filter((code) => code !== 'spawn-refused')).toEqual([]);
  for (const member of present.slice(1)) {
    const { x, y } = (host.getConnection(member.id)?.viewpoint ?? {}) as { x: number; y: number };
    for (const thing of host.all() as Thing[]) {
      const copy = member.get(thing.networkId);
      const distance = Math.hypot(thing.x - x, thing.y - y);
      const isAlways = !isStar || thing instanceof Plain || thing.owner === member.id;
      const isSameTeam = (thing as Thing).team === (member.id.charCodeAt(1) % 2 ? 'red' : 'blue');
      const isNear = (thing as Replica) instanceof Near;
      if (isAlways || (isNear ? distance < 99 : isSameTeam)) expect(copy).toBeDefined();
      else if (!isNear || distance > 121) expect(copy).toBeUndefined();
      if (copy) expect([copy.owner, keyOf(copy)]).toEqual([thing.owner, keyOf(thing)]);
    }
    expect(member.all().filter(({ networkId }) => !host.get(networkId)).length).toBe(0);
  }
  return checked;
}
