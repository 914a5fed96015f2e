import { expect, test } from 'vitest';
import { defineReplica, field, type Room } from '../index.ts';
import { dice, Party, seeds, worldOf } from '../testing/party.ts';

const fields = { serial: field.int(), cargo: field.string({ maxLength: 5000 }) };
const Avatar = defineReplica('Avatar', fields, { transferable: true });
const Crate = defineReplica('Crate', fields, { onOwnerLeave: 'keep', transferable: true });
const Pawn = defineReplica('Pawn', fields, { authority: 'host', spawnBy: 'anyone' });
const replicas = [Avatar, Crate, Pawn];
const LATENCIES_MS = [40, 400, 900, 1500];

const seedsOr = (count: number) => seeds(Number(process.env.CHURN_SEEDS ?? count));

// On narrow links, bursts of large entities keep the window of pages full.
test.each([
  ...seedsOr(12).map((seed) => ['lopsided', seed] as const),
  ...seedsOr(3).map((seed) => ['narrow', seed] as const),
])('spawns, despawns and handovers on %s links, as members go, end in one world (seed %i)', async (links, seed) => {
  const isNarrow = links === 'narrow';
  const below = dice(seed);
  const pick = <T>(list: readonly T[]) => list[below(list.length)];
  const cargo = () => Array.from({ length: pick([0, 10, 4800, 4800]) }, () => below(10)).join('');
  const party = new Party(
    {
      seed,
      latencyMs: 40,
      jitterMs: 20,
      loss: pick([0, 0.05]),
      bytesPerSecond: isNarrow ? pick([12_000, 30_000]) : Infinity,
    },
    { replicas, topology: seed % 3 ? 'mesh' : 'star', tickRate: 10, joinTimeoutMs: 200_000 },
  );
  const { network } = party;
  /** The entities that must last: nobody has despawned them, and none of their owners has gone. */
  const ownersById = new Map<number, Set<string>>();
  const forget = (id: string) => {
    for (const [networkId, owners] of ownersById) if (owners.has(id)) ownersById.delete(networkId);
  };
  let isPlaying = true;
  let handovers = 0;

  const play = (room: Room) => {
    const all = room.replicas.all() as InstanceType<typeof Crate>[];
    for (const entity of all.filter(({ hasAuthority }) => hasAuthority)) {
      entity.serial++;
      if (isNarrow && below(100) === 0) entity.cargo = cargo();
    }
    const spawn = (values = {}) => ownersById.set(room.spawn(pick(replicas), values).networkId, new Set([room.id]));
    if (!isNarrow && below(16) === 0) spawn();
    if (isNarrow && below(40) === 0 && all.length < 80)
      for (let left = pick([1, 1, 30]); left > 0; left--) spawn({ cargo: cargo() });
    // The newest, since only they have news that can cross.
    const entity = pick(all.slice(-6));
    if (!entity) return;
    if (below(16) === 0 && (room.isHost || entity.owner === room.id)) {
      ownersById.delete(entity.networkId);
      room.despawn(entity);
    } else if (room.isHost && below(6) === 0) room.setOwner(entity, pick(room.players));
    else if (!(entity instanceof Pawn) && below(isNarrow ? 3 : 20) === 0) {
      (below(2) ? room.requestOwnership(entity) : room.releaseOwnership(entity)).catch(() => {});
    }
  };
  const enter = (room: Room) => {
    room.replicas.on('warning', () => {});
    room.on('tick', () => isPlaying && play(room));
    room.on('leave', forget);
    // Of two hosts, the loser brings no world with it.
    let wasHost = room.isHost;
    room.on('host', () => {
      if (wasHost && !room.isHost) forget(room.id);
      wasHost = room.isHost;
    });
    room.on('owner', ({ networkId, owner }) => {
      handovers++;
      ownersById.get(networkId)?.add(owner);
    });
  };
  for (const room of await party.gather(4)) enter(room);

  const joins: Promise<void>[] = [];
  for (let step = 0; step < 20 || (handovers === 0 && step < 100); step++) {
    const action = below(10);
    const [room, other] = [pick(party.rooms), pick(party.rooms)];
    if (action < 4) network.setConditions({ latencyMs: pick(LATENCIES_MS) }, { from: room.id, to: other.id });
    else if (action < 6 && party.rooms.length > 2) {
      const leaver = (below(2) && party.hosts[0]) || room;
      const way = pick(['crash', 'closeTab', 'leave'] as const);
      // A host that goes without `leave()` loses its last moments, and with them a handover that is still on its way.
      for (const { networkId, owner } of leaver.isHost && way !== 'leave' ? leaver.replicas.all() : []) {
        const heir = party.rooms.find(({ id }) => id === owner);
        if (!heir?.replicas.get(networkId)) ownersById.delete(networkId);
      }
      if (way === 'leave') leaver.leave();
      else party[way](leaver);
    } else if (action < 7) joins.push(party.start(`n${step}`).then(enter));
    else if (action < 8 && !room.isHost && !other.isHost) room.peer.closeConnection(other.id);
    await network.advance(below(1200));
  }
  isPlaying = false;
  await network.run(Promise.all(joins));
  await network.advance(15_000);
  network.setConditions({ latencyMs: 40, bytesPerSecond: Infinity });
  await network.advance(20_000);

  expect([party.hosts.length, handovers > 0]).toEqual([1, true]);
  const [host] = party.hosts;
  const world = worldOf(host);
  for (const room of party.rooms) expect(worldOf(room), room.id).toEqual(world);
  expect(world.filter(({ owner }) => !host.players.includes(owner))).toEqual([]);
  const lasting = [...ownersById].filter(([, owners]) => [...owners].every((id) => host.players.includes(id)));
  expect(lasting.filter(([networkId]) => !host.replicas.get(networkId))).toEqual([]);
});
