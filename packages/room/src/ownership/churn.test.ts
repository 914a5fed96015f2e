import { expect, test } from 'vitest';
import { defineReplica, field, type Replica, type Room } from '../index.ts';
import { dice, Party, seeds, worldOf } from '../testing/party.ts';

const fields = { serial: field.int() };
const Avatar = defineReplica('Avatar', fields, { transferable: true });
const Crate = defineReplica('Crate', fields, { onOwnerLeave: 'keep', transferable: true });
const Pawn = defineReplica('Pawn', fields, { authority: 'host', spawnBy: 'anyone' });
const replicas = [Avatar, Crate, Pawn];
const LATENCIES_MS = [40, 400, 900, 1500];

test.each(seeds(Number(process.env.CHURN_SEEDS ?? 12)))(
  'spawns, despawns and handovers on lopsided links, as members go, end in one world (seed %i)',
  async (seed) => {
    const below = dice(seed);
    const pick = <T>(list: readonly T[]) => list[below(list.length)];
    const party = new Party(
      { seed, latencyMs: 40, jitterMs: 20, loss: pick([0, 0.05]) },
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
      const all = room.replicas.all() as (Replica & { serial: number })[];
      for (const entity of all) if (entity.hasAuthority) entity.serial++;
      if (below(16) === 0) ownersById.set(room.spawn(pick(replicas)).networkId, new Set([room.id]));
      // The newest, since only they have news that can cross.
      const entity = pick(all.slice(-6));
      if (!entity) return;
      if (below(16) === 0 && (room.isHost || entity.owner === room.id)) {
        ownersById.delete(entity.networkId);
        room.despawn(entity);
      } else if (room.isHost && below(6) === 0) room.setOwner(entity, pick(room.players));
      else if (!(entity instanceof Pawn) && below(20) === 0) {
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
    network.setConditions({ latencyMs: 40 });
    await network.advance(20_000);

    expect([party.hosts.length, handovers > 0]).toEqual([1, true]);
    const [host] = party.hosts;
    const world = worldOf(host);
    for (const room of party.rooms) expect(worldOf(room), room.id).toEqual(world);
    expect(world.filter(({ owner }) => !host.players.includes(owner))).toEqual([]);
    const lasting = [...ownersById].filter(([, owners]) => [...owners].every((id) => host.players.includes(id)));
    expect(lasting.filter(([networkId]) => !host.replicas.get(networkId))).toEqual([]);
  },
);
