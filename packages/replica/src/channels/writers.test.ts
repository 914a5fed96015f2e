import { BitStream, u8 } from '@rallynet/bitstream';
import { describe, expect, it } from 'vitest';
import {
  type DeserializeParameters,
  defineReplica,
  field,
  type PeerToPeerMode,
  Replica,
  type ReplicaConnection,
  type ReplicaManager,
  type SerializeParameters,
} from '../index.ts';
import { copyOf, type Member, mesh, Party, seeded, star } from '../testing/party.ts';
import { allocating, firstValues, Soldier } from '../testing/traced.ts';

class Unique extends Soldier {
  override serialize(parameters: SerializeParameters) {
    super.serialize(parameters);
    return 'serialized-uniquely' as const;
  }
}

describe("the host's copy of a replica's channels", () => {
  it('does not replace what its owner has sent straight to a third peer', async () => {
    const { party, b } = await mesh({ ...allocating(Soldier), hostId: 'a' });
    const soldier = b.spawn(Soldier, { values: [30, 0] });
    await party.settle(50);
    soldier.values[0] = 29;
    await party.settle();
    expect(firstValues(party, soldier)).toEqual([29, 29, 29]);
  });

  it("gives way to a new owner's write that came before the news of it", async () => {
    const { party, network, a, b } = await mesh({ ...allocating(Soldier), hostId: 'a' });
    const soldier = a.spawn(Soldier, { values: [30, 0] });
    await party.settle();
    network.setConditions({ latencyMs: 250 }, { from: 'a', to: 'c' });
    a.setOwner(soldier, 'b');
    await party.settle(120);
    copyOf(b, soldier).values[0] = 7;
    await party.settle(2000);
    expect(firstValues(party, soldier)).toEqual([7, 7, 7]);
  });

  it('does not roll its owner back when the connection is pushed again', async () => {
    const { party, server, a } = await star(allocating(Soldier));
    const soldier = a.spawn(Soldier, { values: [30, 0] });
    await party.settle();
    server.popConnection('a');
    await party.settle();
    soldier.values[0] = 5;
    server.pushConnection('a');
    await party.settle();
    expect(firstValues(party, soldier)).toEqual([5, 5, 5]);
  });

  it.each([Soldier, Unique])('is what a new owner starts from, whatever serialize answers (%#)', async (Type) => {
    const { party, server } = await star(allocating(Type));
    const given = server.spawn(Type, { values: [30, 0] }, { owner: 'a' });
    const passed = server.spawn(Type);
    await party.settle();
    passed.values[0] = 99;
    server.setOwner(passed, 'a');
    await party.settle();
    expect([given, passed].map((each) => `${firstValues(party, each)}`)).toEqual(['30,30,30', '99,99,99']);
  });
});

describe('channels that the host writes', () => {
  it("reach a third peer in a mesh, though the owner's copy came first", async () => {
    class Judged extends Soldier {
      override querySerialization(destination: ReplicaConnection) {
        return this.querySerializationServerSerializable(destination);
      }
    }
    const { party, a, b } = await mesh({ ...allocating(Judged), hostId: 'a' });
    a.on('spawn', (entity) => Object.assign(entity, { values: [100, 0] }));
    const soldier = b.spawn(Judged, { values: [1, 0] });
    await party.settle();
    expect(firstValues(party, soldier)).toEqual([100, 100, 100]);
  });

  it('reach an owner that writes others, after a push', async () => {
    class TwoWay extends Soldier {
      override querySerialization = () => 'call-serialize' as const;
      override queryRemoteSerialization = () => true;
      override serialize({ channels }: SerializeParameters) {
        const index = this.hasAuthority ? 0 : 1;
        channels[index].write(u8, this.values[index]);
        return 'broadcast-identically' as const;
      }
    }
    const party = new Party(allocating(TwoWay));
    const server = await party.add('server', { role: 'server' });
    const soldier = (await party.join('a')).spawn(TwoWay);
    await party.settle();
    soldier.values[0] = 5;
    copyOf(server, soldier).values[1] = 50;
    server.pushConnection('a');
    await party.settle();
    expect([`${soldier.values}`, `${copyOf(server, soldier).values}`]).toEqual(['5,50', '5,50']);
  });
});

describe('a new writer', () => {
  it.each([1, 2, 3, 4])("sends no blanks while the host's channels are on their way (seed %i)", async (seed) => {
    const arrivals = new Set<number>();
    class Heavy extends Soldier {
      override serialize(parameters: SerializeParameters) {
        const result = super.serialize(parameters);
        parameters.channels[0].writeBytes(new Uint8Array(100));
        return result;
      }
      override deserialize(parameters: DeserializeParameters) {
        super.deserialize(parameters);
        arrivals.add(this.values[0]);
      }
    }
    const { party, server } = await star(allocating(Heavy), { seed, loss: 0.05, bytesPerSecond: 100_000 });
    for (let count = 0; count < 100; count++) server.spawn(Heavy, { values: [7, 0] }, { owner: 'a' });
    await party.settle(5000);
    expect([...arrivals]).toEqual([7]);
  });

  it('of a static object starts from the host, and not from the one that it has just made', async () => {
    class Door extends defineReplica('Door', { x: field.int() }) {
      override queryConstruction(_: ReplicaConnection, manager: ReplicaManager) {
        return manager.isHost ? 'already-exists-remotely' : 'never-construct';
      }
    }
    const party = new Party({ replicas: [Door] });
    const [server, client] = [await party.add('server', { role: 'server' }), await party.add('client')];
    const [door, copy] = [Object.assign(new Door(), { x: 3 }), new Door()];
    server.reference(door, { networkId: 1 });
    server.setOwner(door, 'client');
    client.reference(copy, { networkId: 1 });
    await party.connect(client, server);
    await party.settle();
    expect([door.x, copy.x, copy.hasAuthority]).toEqual([3, 3, true]);
  });

  it('is asked again, though it had answered never', async () => {
    class Final extends Soldier {
      override querySerialization(destination: ReplicaConnection) {
        return super.querySerialization(destination) === 'call-serialize' ? 'call-serialize' : 'never-call-serialize';
      }
    }
    const { party, server, a } = await star(allocating(Final));
    const soldier = server.spawn(Final);
    await party.settle();
    server.setOwner(soldier, 'a');
    await party.settle();
    copyOf(a, soldier).values[0] = 1;
    await party.settle();
    expect(firstValues(party, soldier)).toEqual([1, 1, 1]);
  });

  it('sends a value that it had sent before, if another has written since', async () => {
    let writer = 'a';
    class Door extends Soldier {
      get mode(): PeerToPeerMode {
        return this.replicaManager?.id === writer ? 'static-authoritative' : 'static-not-authoritative';
      }
      override queryConstruction(destination: ReplicaConnection) {
        return this.queryConstructionPeerToPeer(destination, this.mode);
      }
      override querySerialization(destination: ReplicaConnection) {
        return this.querySerializationPeerToPeer(destination, this.mode);
      }
    }
    const { party, a, b } = await mesh();
    for (const member of party.members) member.reference(new Door(), { networkId: 1 });
    for (const [member, value] of [
      [a, 1],
      [b, 0],
      [a, 1],
    ] as const) {
      writer = member.id;
      const [door] = member.all(Door);
      door.values[0] = value;
      await party.settle();
      expect(firstValues(party, door)).toEqual([value, value, value]);
    }
  });

  it('sends the fields of a type that only the server constructs', async () => {
    class Avatar extends defineReplica('Avatar', { x: field.int() }) {
      override queryConstruction(destination: ReplicaConnection) {
        return this.queryConstructionServerConstruction(destination);
      }
      override queryRemoteConstruction(source: ReplicaConnection) {
        return this.queryRemoteConstructionServerConstruction(source);
      }
    }
    const { party, server, a, b } = await star({ replicas: [Avatar] });
    const avatar = server.spawn(Avatar, {}, { owner: 'a' });
    await party.settle();
    copyOf(a, avatar).x = 4;
    await party.settle();
    expect([avatar.x, copyOf(b, avatar).x, party.trouble]).toEqual([4, 4, []]);
  });
});

it('links a static object that is referenced late or has outlived its server, at the next push', async () => {
  class Door extends Soldier {
    override queryConstruction(_: ReplicaConnection, manager: ReplicaManager) {
      return manager.isHost ? 'already-exists-remotely' : 'never-construct';
    }
    override queryActionOnPopConnection() {
      return 'do-nothing' as const;
    }
  }
  const party = new Party();
  const server = await party.add('server', { role: 'server' });
  const [door, copy] = [Object.assign(new Door(), { values: [1, 0] }), new Door()];
  server.reference(door, { networkId: 1 });
  const client = await party.join('client');
  client.reference(copy, { networkId: 1 });
  client.pushConnection('server');
  await party.settle();
  expect([copy.owner, copy.values[0]]).toEqual(['server', 1]);
  client.peer.closeConnection('server');
  door.values[0] = 2;
  await party.settle(2000);
  await party.connect(client, server);
  await party.settle();
  expect([copy.isSpawned, copy.values[0]]).toEqual([true, 2]);
});

it('repeats a lost manual send, with its timestamp', async () => {
  const arrivals: unknown[] = [];
  class Listener extends Replica {
    override writeAllocationId = Soldier.prototype.writeAllocationId;
    override deserialize({ channels, timestamp }: DeserializeParameters) {
      arrivals.push([channels[0]?.read(u8), timestamp]);
    }
  }
  const { party, network, server, a } = await star(allocating(Listener));
  const listener = server.spawn(Listener);
  await party.settle();
  const stream = new BitStream();
  stream.write(u8, 5);
  const timestamp = server.peer.clock.now();
  const expected = a.peer.clock.now();
  network.setConditions({ loss: 1 }, { from: 'server', to: 'a' });
  server
    .getConnection('a')
    ?.sendSerialize(listener, [stream], { timestamp, sendParameters: [{ reliability: 'unreliable' }] });
  await party.settle(1);
  network.setConditions({ loss: 0 }, { from: 'server', to: 'a' });
  await party.settle();
  expect(arrivals).toEqual([[5, expect.closeTo(expected, 0)]]);
});

it('stops serialising for a client whose send queue is full, and ends with the last value', async () => {
  let calls = 0;
  class Chart extends Soldier {
    override serialize(parameters: SerializeParameters) {
      calls++;
      super.serialize(parameters);
      parameters.channels[0].writeBytes(new Uint8Array(20_000));
      return 'broadcast-identically' as const;
    }
  }
  const party = new Party(allocating(Chart));
  const server = await party.add('server', { role: 'server' });
  const client = await party.join('client');
  const chart = server.spawn(Chart);
  await party.settle();
  party.network.setConditions({ bytesPerSecond: 10_000 }, { from: 'server', to: 'client' });
  let ticks = 0;
  calls = 0;
  server.on('tick', () => {
    if (ticks < 3000) chart.values[0] = ++ticks % 256;
  });
  await party.network.runUntil(() => ticks === 3000);
  // The 36 MiB that their channel may queue holds 1,887 of them, and the link has taken about 75.
  expect(calls).toBeLessThan(2010);
  party.network.setConditions({ bytesPerSecond: 1e8 }, { from: 'server', to: 'client' });
  await party.settle(30_000);
  expect([copyOf(client, chart).values[0], party.trouble]).toEqual([3000 % 256, []]);
});

it('refuses a manual send of anything but replicas and streams', async () => {
  const { server } = await star(allocating(Soldier));
  const soldier = server.spawn(Soldier);
  const connection = server.getConnection('a');
  for (const send of [
    () => connection.sendSerialize(undefined, []),
    () => connection.sendSerialize(soldier),
    () => connection.sendSerialize(soldier, [new Uint8Array(1)]),
    () => connection.sendSerializeIfChanged({}),
    () => connection.sendConstruction(soldier),
    () => connection.sendConstruction([undefined]),
    () => connection.hasReplicaConstructed(undefined),
  ]) {
    expect(send).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  }
});

describe.each(['star', 'mesh'] as const)('in a %s, channels converge', (topology) => {
  it.each([1, 2, 3, 4, 5, 6, 7, 8])('through random writes, handovers and pushes (seed %i)', async (seed) => {
    const random = seeded(seed);
    const pick = <T>(list: readonly T[]) => list[Math.floor(random() * list.length)];
    class Mixed extends (seed % 2 ? Soldier : Unique) {
      override serialize(parameters: SerializeParameters) {
        parameters.sendParameters[1].reliability = 'unreliable';
        return super.serialize(parameters);
      }
    }
    const options = { ...allocating(Mixed), hostId: 'a' };
    const conditions = { seed, loss: 0.15, jitterMs: 40, duplicate: 0.05 };
    const { party } = await (topology === 'star' ? star(options, conditions) : mesh(options, conditions));
    const [host, ...guests]: Member[] = party.members;
    for (let step = 0; step < 200; step++) {
      const action = random();
      const member = pick(party.members);
      const own = pick(member.all(Mixed).filter(({ hasAuthority }) => hasAuthority));
      if (action < 0.1) member.spawn(Mixed, { values: [1, 1] });
      else if (action < 0.25 && host.all().length > 0) host.setOwner(pick(host.all()), member.id);
      else if (action < 0.27) host.pushConnection(pick(guests).id);
      else if (action < 0.29) pick(guests).pushConnection(host.id);
      else if (own) own.values[pick([0, 1])] = step;
      await party.settle(random() * 60);
    }
    await party.settle(10_000);
    const worldOf = (member: Member) =>
      Object.fromEntries(member.all(Mixed).map(({ networkId, owner, values }) => [networkId, [owner, values]]));
    expect(host.all().length).toBeGreaterThan(8);
    for (const guest of guests) expect(worldOf(guest)).toEqual(worldOf(host));
    expect(party.trouble).toEqual([]);
  });
});

describe.each([undefined, 'a', 'b', 'c'])('a replica with many owners, in a mesh whose host is %s', (hostId) => {
  it('outlasts a new pairing with its maker, once another peer speaks for it', async () => {
    let speaker = 'a';
    class Shared extends Soldier {
      get mode(): PeerToPeerMode {
        return this.replicaManager?.id === speaker ? 'multi-owner-authoritative' : 'multi-owner-not-authoritative';
      }
      override queryConstruction(destination: ReplicaConnection) {
        return this.queryConstructionPeerToPeer(destination, this.mode);
      }
      override querySerialization(destination: ReplicaConnection) {
        return this.querySerializationPeerToPeer(destination, this.mode);
      }
    }
    const { party, a, b } = await mesh({ ...allocating(Shared), hostId });
    const soldier = a.spawn(Shared);
    await party.settle();
    speaker = 'b';
    await party.settle();
    a.setRole('peer', { hostId });
    await party.settle();
    expect(party.members.map((member) => member.all().length)).toEqual([1, 1, 1]);
    copyOf(b, soldier).values[0] = 7;
    await party.settle();
    expect(firstValues(party, soldier)).toEqual([7, 7, 7]);
  });
});
