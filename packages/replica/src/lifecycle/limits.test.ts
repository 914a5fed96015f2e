import { BitStream } from '@rallynet/bitstream';
import { expect, it } from 'vitest';
import { ReplicaManager } from '../index.ts';
import { restoreEntity } from '../internal.ts';
import { MAX_BACKLOG, MAX_ID_LENGTH, MAX_PROBES, PAGE_RECORDS, PAGES_IN_FLIGHT, TOMBSTONES } from '../limits.ts';
import { Tombstones } from '../manager/tombstones.ts';
import { CONFIRM } from '../session/messages.ts';
import { Player } from '../testing/party.ts';
import { type Parcel, Wire } from '../testing/wire.ts';

function connect() {
  const wire = new Wire();
  const server = wire.add('server', { role: 'server', replicas: [Player] });
  const client = wire.add('client', { role: 'client', replicas: [Player] });
  server.pushConnection('client');
  client.pushConnection('server');
  wire.drain();
  return { wire, server, client };
}

it('drops a client that makes records queue up, and confirms none', () => {
  const { wire, server } = connect();
  const churn = (count: number) => {
    for (let index = 0; index < count; index++) server.despawn(restoreEntity(server, Player, 1, 'client', {}));
    server.update();
    wire.drain((parcel) => parcel.data[0] === CONFIRM || wire.deliver(parcel));
  };
  churn(MAX_BACKLOG + 16 * 256);
  expect(wire.dropped).toEqual([]);
  churn(1);
  expect(wire.dropped).toEqual(['client']);
});

it('keeps an entity that changes hands while it waits its turn in a long download', () => {
  const { wire, server, client } = connect();
  const players = Array.from({ length: (PAGES_IN_FLIGHT + 1) * PAGE_RECORDS }, () => server.spawn(Player));
  const last = players[players.length - 1];
  server.update();
  wire.drain();
  const copy = client.get(last.networkId);
  client.once('downloadProgress', () => server.setOwner(last, 'client'));
  client.pushConnection('server');
  wire.drain();
  expect([copy?.isSpawned, copy?.owner]).toEqual([true, 'client']);
});

it('ends a long download between ticks, at its total, and sends nothing of an entity ahead of its turn', () => {
  const { wire, server, client } = connect();
  const players = Array.from({ length: (PAGES_IN_FLIGHT + 1) * PAGE_RECORDS }, () => server.spawn(Player));
  const last = players[players.length - 1];
  const progress: number[] = [];
  client.on('downloadProgress', ({ received, total }) => progress.push(received / total));
  let result: string | undefined;
  client.once('downloadProgress', () => {
    result = server.connections[0].sendSerialize(last, [new BitStream(Uint8Array.of(1))]);
    server.despawn(last);
  });
  client.pushConnection('server');
  wire.drain();
  expect([result, progress.at(-1), client.all().length]).toEqual(['did-not-send-data', 1, players.length - 1]);
});

it('removes an entity that is despawned while its change of owner waits behind other spawns', () => {
  const { wire, server, client } = connect();
  const player = server.spawn(Player);
  server.update();
  wire.drain();
  for (let count = 0; count < PAGES_IN_FLIGHT * PAGE_RECORDS; count++) server.spawn(Player);
  server.setOwner(player, 'other');
  server.update();
  server.despawn(player);
  wire.drain();
  expect(client.get(player.networkId)).toBeUndefined();
});

it('waits for a silent mesh host to speak of only so many entities, and gets the rest back later', () => {
  const wire = new Wire();
  const options = { role: 'peer', hostId: 'host', replicas: [Player], maxEntitiesPerOwner: 2 * MAX_PROBES } as const;
  const members = ['host', 'owner', 'watcher'].map((id) => wire.add(id, options));
  const [host, owner, watcher] = members;
  for (const member of members) for (const other of members) if (other !== member) member.pushConnection(other.id);
  wire.drain();
  const held: Parcel[] = [];
  const settle = () => {
    for (const member of members) {
      member.update();
      wire.drain((parcel) =>
        parcel.from === 'host' && parcel.to === 'watcher' ? held.push(parcel) > 0 : wire.deliver(parcel),
      );
    }
  };
  for (let count = 0; count <= MAX_PROBES; count++) owner.spawn(Player);
  settle();
  for (const player of host.all()) host.setOwner(player, 'host');
  settle();
  expect(watcher.all().length).toBe(MAX_PROBES);
  wire.parcels.push(...held);
  wire.drain();
  expect([watcher.all().length, wire.dropped]).toEqual([MAX_PROBES + 1, []]);
});

it("keeps a slow mesh peer whatever another spawns and despawns, and tells it of the host's despawns", () => {
  const wire = new Wire();
  const options = { role: 'peer', hostId: 'host', replicas: [Player] } as const;
  const [host, churner, slow] = ['host', 'churner', 'slow'].map((id) => wire.add(id, options));
  const link = (a: ReplicaManager, b: ReplicaManager) => [a.pushConnection(b.id), b.pushConnection(a.id)];
  link(host, churner);
  link(host, slow);
  wire.drain();
  const held: Parcel[] = [];
  const settle = () => {
    for (const member of [churner, host]) {
      member.update();
      wire.drain((parcel) =>
        parcel.from === 'host' && parcel.to === 'slow' ? held.push(parcel) : wire.deliver(parcel),
      );
    }
  };
  for (let count = 0; count < MAX_BACKLOG + 16_000; count += 4000) {
    const players = Array.from({ length: 4000 }, () => churner.spawn(Player));
    settle();
    for (const player of players) churner.despawn(player);
  }
  // The slow peer has this one from its owner alone, who will not hear the host despawn it.
  link(churner, slow);
  const { networkId } = churner.spawn(Player);
  settle();
  expect(slow.get(networkId)).toBeDefined();
  host.popConnection('churner');
  for (const player of host.all()) host.despawn(player);
  wire.parcels.push(...held);
  wire.drain();
  expect([wire.dropped, slow.all()]).toEqual([[], []]);
});

it('carries the longest id of an owner, and refuses a longer one', () => {
  const { wire, server, client } = connect();
  const owner = 'é'.repeat(MAX_ID_LENGTH);
  server.spawn(Player, {}, { owner });
  expect(() => server.spawn(Player, {}, { owner: `${owner}!` })).toThrow('owner');
  server.update();
  wire.drain();
  expect(client.all()).toMatchObject([{ owner }]);
});

it('remembers at least the latest despawns, and at most twice as many', () => {
  const tombstones = new Tombstones();
  for (let id = 1; id <= 2 * TOMBSTONES + 1; id++) tombstones.add({ id, epoch: 0 }, undefined);
  expect([tombstones.get(TOMBSTONES), tombstones.get(TOMBSTONES + 1)]).toEqual([
    undefined,
    { epoch: 0, echoedBy: undefined, isRevocable: false, isUndoable: false },
  ]);
});

it('forgets a despawn when its id is used again, however long ago it was', () => {
  const tombstones = new Tombstones();
  for (let id = 1; id <= TOMBSTONES + 1; id++) tombstones.add({ id, epoch: 0 }, undefined);
  for (const id of [1, TOMBSTONES + 1]) {
    tombstones.delete(id);
    expect(tombstones.get(id)).toBeUndefined();
  }
});

it('holds no more history after long churn than after short', () => {
  const { wire, server } = connect();
  const wordsAfter = (ticks: number) => {
    for (let tick = 0; tick < ticks; tick++) {
      const players = server.all(Player);
      for (const player of players) player.x = tick;
      if (players.length === 50) server.despawn(players[0]);
      server.spawn(Player);
      server.update();
      wire.drain();
    }
    const { sender, pages } = server.getConnection('client')?.$session ?? {};
    return [sender?.entryWriter.slab.data.length, pages?.slots.length];
  };
  expect(wordsAfter(200)).toEqual(wordsAfter(1000));
});

it('holds no more history after many changes of owner than after a few', () => {
  const { wire, server } = connect();
  const players = Array.from({ length: 10 }, () => server.spawn(Player));
  const wordsAfter = (ticks: number) => {
    for (let tick = 0; tick < ticks; tick++) {
      for (const player of players) server.setOwner(player, `owner ${tick}`);
      server.update();
      wire.drain();
    }
    const { sender, pages } = server.getConnection('client')?.$session ?? {};
    return [sender?.entryWriter.slab.data.length, pages?.slots.length];
  };
  expect(wordsAfter(4)).toEqual(wordsAfter(100));
});

it('gives managers that never met different ids', () => {
  const ids = Array.from(
    { length: 200 },
    () => new ReplicaManager({ role: 'client', replicas: [Player] }).spawn(Player).networkId,
  );
  expect(new Set(ids.filter(Number.isSafeInteger)).size).toBe(200);
});

it('passes over an id that is taken, whatever its source of randomness gives', () => {
  const { server } = connect();
  const { networkId } = server.spawn(Player);
  server.reference(new Player(), { networkId: networkId + 1 });
  expect(server.spawn(Player).networkId).toBe(networkId + 2);
});
