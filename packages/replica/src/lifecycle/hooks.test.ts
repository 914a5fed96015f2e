import { type BitStream, u8, utf8 } from '@rallynet/bitstream';
import { describe, expect, it } from 'vitest';
import {
  type ConstructionMode,
  type ConstructionState,
  type DestructionState,
  type PeerToPeerMode,
  type Replica,
  ReplicaConnection,
} from '../index.ts';
import { copyOf, mesh, Party, Player, star } from '../testing/party.ts';
import { allocating, Soldier, traced } from '../testing/traced.ts';

describe('the order of hooks', () => {
  it('is that of ReplicaManager3 in a download', async () => {
    const [sent, received]: string[][] = [[], []];
    const sending = /^(queryConstruction|writeAllocationId|serialize(Construction|OnDownload.*)?)$/;
    const receiving = /^(queryRemoteConstruction|postDeserializeConstruction|deserialize(Construction|OnDownload.*)?)$/;
    const party = new Party();
    const server = await party.add('server', {
      role: 'server',
      autoTick: false,
      ...allocating(Soldier, traced(ReplicaConnection, sending, sent)),
    });
    for (const name of ['one', 'two']) server.spawn(traced(Soldier, sending, sent), { name, values: [1, 2] });
    const client = await party.join(
      'client',
      allocating(traced(Soldier, receiving, received), traced(ReplicaConnection, receiving, received)),
    );

    const twice = (...names: string[]) => [...names, ...names];
    expect(sent).toEqual([
      ...twice('queryConstruction'),
      'serializeOnDownloadStarted',
      ...twice('writeAllocationId', 'serializeConstruction'),
      ...twice('serialize'),
      'serializeOnDownloadComplete',
    ]);
    expect(received).toEqual([
      'deserializeOnDownloadStarted',
      ...twice('queryRemoteConstruction', 'deserializeConstruction'),
      ...twice('postDeserializeConstruction'),
      ...twice('deserialize'),
      'deserializeOnDownloadComplete',
    ]);
    expect(client.all(Soldier)).toMatchObject([{ name: 'one', values: [1, 2] }, { name: 'two' }]);
  });

  it('is that of ReplicaManager3 in a destruction and a lost connection', async () => {
    const log: string[] = [];
    const Traced = traced(
      Soldier,
      /^(deserializeDestruction|preDestruction|deallocReplica|queryActionOnPopConnection|onPoppedConnection)$/,
      log,
    );
    const party = new Party();
    const server = await party.add('server', { role: 'server', ...allocating(Traced) });
    const client = await party.join('client');
    const [first] = [client.spawn(Soldier), client.spawn(Soldier), client.spawn(Soldier)];
    await party.settle();
    const copy = copyOf(server, first);
    first.broadcastDestruction();
    await party.settle();
    expect(log.splice(0)).toEqual(['deserializeDestruction', 'preDestruction', 'deallocReplica']);
    expect(copy.deletingSystemGuid).toBe('client');
    await party.network.run(client.peer.disconnect());
    await party.settle();
    const [ask, remove] = [
      ['queryActionOnPopConnection', 'onPoppedConnection'],
      ['preDestruction', 'deallocReplica'],
    ];
    expect(log).toEqual([...ask, ...ask, ...remove, ...remove]);
  });
});

describe('construction and destruction', () => {
  it('follow every answer of their queries', async () => {
    const asked: string[] = [];
    class Fickle extends Soldier {
      construction: ConstructionState = 'no-action';
      destruction: DestructionState = 'no-action';
      override queryConstruction({ address }: ReplicaConnection) {
        if (address !== 'a') return 'never-construct';
        asked.push('construction');
        return this.construction;
      }
      override queryDestruction() {
        asked.push('destruction');
        return this.destruction;
      }
    }
    const { party, server, a } = await star(allocating(Soldier));
    const soldier = server.spawn(Fickle);
    const after = async (answers: Partial<Fickle>) => {
      Object.assign(soldier, answers);
      await party.settle(300);
      asked.length = 0;
      await party.settle(100);
      expect(server.getConnection('a')?.getConstructedReplicas().length).toBe(a.all().length);
      return [a.all().length, ...new Set(asked)];
    };
    expect(await after({})).toEqual([0, 'construction']);
    expect(await after({ construction: 'send-construction' })).toEqual([1, 'destruction']);
    expect(await after({ construction: 'no-action', destruction: 'send-destruction' })).toEqual([0, 'construction']);
    expect(await after({ construction: 'send-construction', destruction: 'do-not-query-destruction' })).toEqual([1]);
  });

  it('are not asked about a replica that has been despawned', async () => {
    const log: string[] = [];
    class Undecided extends Soldier {
      override queryConstruction({ address }: ReplicaConnection) {
        return address === 'a' ? 'send-construction' : 'no-action';
      }
      override queryDestruction() {
        return 'no-action' as const;
      }
    }
    const Traced = traced(Undecided, /^query(Con|De)struction$/, log);
    const { party, server } = await star(allocating(Soldier));
    const old = server.spawn(Traced);
    await party.settle();
    for (const soldier of [old, server.spawn(Traced)]) server.despawn(soldier);
    log.length = 0;
    await party.settle();
    expect(log).toEqual([]);
  });

  it('carry payloads, on a defined type too, and can be declined', async () => {
    const notes: string[] = [];
    class Hero extends Player {
      override serializeConstruction(stream: BitStream, { address }: ReplicaConnection) {
        stream.write(utf8, address);
        stream.writeUint(5, 3);
      }
      override deserializeConstruction(stream: BitStream) {
        notes.push(`${this.name} ${stream.read(utf8)} ${stream.readUint(3)} ${stream.getNumberOfUnreadBits()}`);
        return true;
      }
      override serializeDestruction(stream: BitStream, { address }: ReplicaConnection) {
        stream.write(utf8, address);
      }
      override deserializeDestruction(stream: BitStream) {
        return stream.read(utf8) === 'a';
      }
    }
    const { party, server, a, b } = await star({ replicas: [Hero] });
    const hero = server.spawn(Hero, { name: 'Ada' });
    await party.settle();
    expect([notes.sort(), a.all(Player)[0] instanceof Hero]).toEqual([['Ada a 5 0', 'Ada b 5 0'], true]);
    server.despawn(hero);
    await party.settle();
    expect([a.all().length, b.all().length]).toEqual([0, 1]);
  });

  it('answer a request as accepted or rejected, and leave a rejected copy with its maker', async () => {
    const replies: string[] = [];
    class Recruit extends Soldier {
      override deserializeConstruction(stream: BitStream) {
        return super.deserializeConstruction(stream) && this.name === 'fit';
      }
      override serializeConstructionRequestAccepted(stream: BitStream) {
        stream.write(utf8, 'welcome');
      }
      override serializeConstructionRequestRejected(stream: BitStream) {
        stream.write(utf8, 'sorry');
      }
      override deserializeConstructionRequestAccepted(stream: BitStream) {
        replies.push(`yes, ${stream.read(utf8)} ${this.name}`);
      }
      override deserializeConstructionRequestRejected(stream: BitStream) {
        replies.push(`no, ${stream.read(utf8)} ${this.name}`);
      }
    }
    const { party, a } = await star(allocating(Recruit));
    for (const name of ['fit', 'unfit']) a.spawn(Recruit, { name });
    await party.settle();
    expect(replies).toEqual(['yes, welcome fit', 'no, sorry unfit']);
    expect(party.members.map((member) => member.all().length)).toEqual([1, 2, 1]);
  });

  it('free what was made for a refused request, and leave it out of what the host has', async () => {
    const log: string[] = [];
    class Unfit extends traced(Soldier, /^deallocReplica$/, log) {
      override queryRemoteConstruction() {
        return false;
      }
    }
    const { party, a } = await star(allocating(Unfit));
    a.spawn(Soldier);
    await party.settle();
    expect([log, a.connections[0].getConstructedReplicas()]).toEqual([['deallocReplica'], []]);
  });

  it.each(['nothing', 'a replica that is in use'])(
    'reject a request for which allocReplica gives %s',
    async (gives) => {
      const log: string[] = [];
      class Pooling extends ReplicaConnection {
        override allocReplica() {
          return gives === 'nothing' ? undefined : this.manager.all()[0];
        }
      }
      const { party, server, a } = await star({ allocConnection: (address, manager) => new Pooling(address, manager) });
      server.reference(Object.assign(new Soldier(), { name: 'Sam' }), { networkId: 7 });
      a.spawn(traced(Soldier, /^deserializeConstructionRequest/, log), { name: 'Bea' });
      await party.settle();
      expect(server.all()).toMatchObject([{ networkId: 7, owner: 'server', name: 'Sam' }]);
      expect(log).toEqual(['deserializeConstructionRequestRejected']);
    },
  );

  it('let a class be picked for a defined type by its allocation id', async () => {
    class Boss extends Player {
      override writeAllocationId(stream: BitStream) {
        stream.write(utf8, 'Soldier');
      }
    }
    const { party, server, a } = await star(allocating(Boss));
    for (const Type of [Boss, Player]) server.spawn(Type);
    await party.settle();
    expect(a.all().map((each) => each instanceof Boss)).toEqual([true, false]);
  });

  it('create nothing for a static object that the remote lacks', async () => {
    class Door extends Player {
      override queryConstruction() {
        return 'already-exists-remotely' as const;
      }
    }
    const { party, server, a } = await star();
    server.reference(new Door(), { networkId: 12 });
    await party.settle();
    expect([a.log, party.trouble]).toEqual([[], []]);
  });

  describe("when a client says that it has a static object of the server's", () => {
    async function claim(isAllowed: boolean) {
      const log: string[] = [];
      class Vault extends traced(Soldier, /^deserialize(ConstructionExisting)?$/, log) {
        override queryConstruction() {
          return 'never-construct' as const;
        }
        override queryRemoteConstruction() {
          return isAllowed;
        }
        override queryRemoteSerialization() {
          return true;
        }
      }
      class Claim extends Soldier {
        override queryConstruction() {
          return 'already-exists-remotely' as const;
        }
      }
      const { party, server, a } = await star();
      const [vault, copy] = [new Vault(), new Claim()];
      server.reference(vault, { networkId: 12 });
      a.reference(copy, { networkId: 12 });
      await party.settle();
      vault.values = [4, 2];
      await party.settle();
      return { log, copy };
    }

    it('hear nothing from it, if queryRemoteConstruction says no', async () => {
      expect((await claim(false)).log).toEqual([]);
    });

    it('send it no channels, even if that says yes', async () => {
      const { log, copy } = await claim(true);
      expect([log[0], copy.values]).toEqual(['deserializeConstructionExisting', [0, 0]]);
    });
  });

  it('run no hook of a static object for an ordinary replica, at a push either', async () => {
    const log: string[] = [];
    const Traced = traced(Soldier, /ConstructionExisting$/, log);
    const { party, server, a } = await star(allocating(Traced));
    server.spawn(Traced);
    await party.settle();
    a.pushConnection('server');
    await party.settle();
    expect([a.all().length, log]).toEqual([1, []]);
  });

  it('skip what the remote cannot allocate or read, and go on', async () => {
    class Broken extends Soldier {
      override serializeConstruction() {}
    }
    class Unknown extends Soldier {
      override writeAllocationId(stream: BitStream) {
        stream.write(utf8, 'Unknown');
      }
    }
    const { party, server, a } = await star(allocating(Soldier));
    for (const Type of [Broken, Unknown, Soldier]) server.spawn(Type, { name: Type.name });
    await party.settle();
    expect([a.log, a.problems.length, a.drops]).toEqual([['spawn Soldier'], 1, []]);
  });

  it.each([
    ['already-exists-remotely', 7],
    ['already-exists-remotely-do-not-construct', 0],
  ] as const)('join up static objects that answer %s', async (answer, expected) => {
    class Door extends Soldier {
      code = 0;
      override queryConstruction() {
        return this.replicaManager?.isHost ? answer : 'never-construct';
      }
      override serializeConstructionExisting(stream: BitStream) {
        stream.write(u8, 7);
      }
      override deserializeConstructionExisting(stream: BitStream) {
        this.code = stream.read(u8);
      }
    }
    const { party, server, a } = await star();
    const [original, copy] = [new Door(), new Door()];
    a.reference(copy, { networkId: 12 });
    server.reference(original, { networkId: 12 });
    await party.settle();
    original.values[1] = 3;
    await party.settle();
    expect(a.all()).toEqual([copy]);
    expect(copy).toMatchObject({ code: expected, values: [0, 3], owner: 'server' });
  });
});

describe('a connection', () => {
  const inMode = (mode: ConstructionMode, wanted: Set<Replica>) =>
    class extends ReplicaConnection {
      override queryConstructionMode() {
        return mode;
      }
      override queryReplicaList(toCreate: Replica[], toDestroy: Replica[]) {
        if (!this.manager.isHost) return;
        toCreate.push(...wanted);
        toDestroy.push(...this.getConstructedReplicas().filter((replica) => !wanted.has(replica)));
      }
    };

  it('still replicates when a game gives it, its manager and a type members of its own', async () => {
    class Seat extends ReplicaConnection {
      session = 'a login';
      standby = true;
    }
    class Checked extends Player {
      static schema = { validates: true };
    }
    const { party, server, a } = await star({
      replicas: [Checked],
      allocConnection: (address, manager) => new Seat(address, manager),
    });
    Object.assign(server, { hooks: [], internals: 0, timeMs: 0, flush: true });
    const player = server.spawn(Checked, { name: 'Ada' });
    await party.settle();
    expect(copyOf(a, player).name).toBe('Ada');
    expect(server.getConnection('a')).toMatchObject({ session: 'a login', isValidated: true });
  });

  it.each([
    ['query-replica-for-construction', ['queryConstruction']],
    ['query-replica-for-construction-and-destruction', ['queryConstruction', 'queryDestruction']],
    ['query-connection-for-replica-list', []],
  ] as const)('in the mode %s asks replicas %j', async (mode, hooks) => {
    const log: string[] = [];
    const wanted = new Set<Replica>();
    const { party, server, a } = await star(allocating(Soldier, inMode(mode, wanted)));
    wanted.add(server.spawn(traced(Soldier, /^query(Con|De)struction$/, log)));
    await party.settle();
    expect([a.all().length, [...new Set(log)]]).toEqual([1, hooks]);
    wanted.clear();
    await party.settle();
    expect(a.all().length).toBe(hooks.length > 0 ? 1 : 0);
  });

  it('has its list in the first download', async () => {
    const wanted = new Set<Replica>();
    const party = new Party(allocating(Soldier, inMode('query-connection-for-replica-list', wanted)));
    const server = await party.add('server', { role: 'server', autoTick: false });
    wanted.add(server.spawn(Soldier));
    expect((await party.join('client')).all()).toHaveLength(1);
  });

  it('is not validated by a new push once the remote has popped it', async () => {
    const { party, server, a } = await star();
    server.popConnection('a');
    await party.settle();
    expect(a.pushConnection('server').isValidated).toBe(false);
  });

  it('exchanges download payloads even with nothing to construct', async () => {
    const notes: string[] = [];
    class Chatty extends ReplicaConnection {
      override serializeOnDownloadStarted(stream: BitStream) {
        stream.write(utf8, `start ${this.isFirstConstruction}`);
      }
      override serializeOnDownloadComplete(stream: BitStream) {
        stream.write(utf8, 'end');
      }
      override deserializeOnDownloadStarted(stream: BitStream) {
        if (this.isHost) notes.push(stream.read(utf8));
      }
      override deserializeOnDownloadComplete(stream: BitStream) {
        if (this.isHost) notes.push(stream.read(utf8));
      }
    }
    const party = new Party(allocating(Soldier, Chatty));
    const server = await party.add('server', { role: 'server' });
    server.on('connection', (connection) => notes.push(`validated ${connection.isValidated}`));
    await party.join('client');
    expect(notes).toEqual(['validated false', 'start true', 'end']);
    expect(server.connections).toMatchObject([{ address: 'client', isValidated: true, isFirstConstruction: false }]);
  });

  it('sends no replica by hand that is despawned, or of another manager', async () => {
    const { party, server, a, b } = await star();
    const gone = server.spawn(Player);
    server.despawn(gone);
    b.popConnection('server');
    const foreign = b.spawn(Player);
    await party.settle();
    server.getConnection('a')?.sendConstruction([gone, foreign]);
    await party.settle();
    expect([a.log, party.trouble]).toEqual([[], []]);
  });

  it('leaves alone a replica that the remote has, if it is in both lists', async () => {
    const { party, server, a } = await star();
    const player = server.spawn(Player, { name: 'Ada' });
    await party.settle();
    server.getConnection('a')?.sendConstruction([player], [player]);
    await party.settle();
    expect(a.log).toEqual(['spawn Ada']);
  });

  it('keeps its pages whole when a hook asks for constructions in the middle of one', async () => {
    class Eager extends Soldier {
      override serializeConstruction(stream: BitStream, destination: ReplicaConnection) {
        destination.autoConstructByQuery();
        super.serializeConstruction(stream);
      }
    }
    const { party, server, a } = await star(allocating(Soldier));
    for (const name of ['first', 'second']) server.spawn(Eager, { name });
    await party.settle();
    expect([a.log, party.trouble]).toEqual([['spawn first', 'spawn second'], []]);
  });

  it('sends constructions by hand, between ticks', async () => {
    class Shy extends Soldier {
      override queryConstruction() {
        return 'never-construct' as const;
      }
    }
    const { party, server, a, b } = await star({ autoTick: false, ...allocating(Soldier) });
    const [first, second] = [server.spawn(Shy, { name: 'first' }), server.spawn(Shy, { name: 'second' })];
    server.getConnection('a')?.sendConstruction([first, second], [second]);
    await party.settle();
    server.getConnection('a')?.sendConstruction([], [first]);
    server.spawn(Soldier, { name: 'third' });
    server.getConnection('b')?.autoConstructByQuery();
    await party.settle();
    expect([a.log.slice(0, 2), b.log]).toEqual([['spawn first', 'despawn first'], ['spawn third']]);
  });
});

describe('the presets', () => {
  const preset = (built: 'Client' | 'Server', serialized: 'Client' | 'Server') =>
    class extends Soldier {
      override queryConstruction(connection: ReplicaConnection) {
        return this[`queryConstruction${built}Construction`](connection);
      }
      override queryRemoteConstruction(connection: ReplicaConnection) {
        return this[`queryRemoteConstruction${built}Construction`](connection);
      }
      override querySerialization(connection: ReplicaConnection) {
        return this[`querySerialization${serialized}Serializable`](connection);
      }
      override queryActionOnPopConnection(connection: ReplicaConnection) {
        return this[`queryActionOnPopConnection${this.replicaManager?.isHost ? 'Server' : 'Client'}`](connection);
      }
    };

  it.each([
    ['Client', [1, 1, 1]],
    ['Server', [2, 2, 2]],
  ] as const)('let a client build, and the %s serialise', async (serialized, expected) => {
    const Type = preset('Client', serialized);
    const { party, network, server, a, b } = await star(allocating(Type));
    const soldier = a.spawn(Type);
    await party.settle();
    const [writer, bystander] =
      serialized === 'Client' ? [soldier, copyOf(server, soldier)] : [copyOf(server, soldier), soldier];
    bystander.values[0] = 9;
    writer.values[0] = expected[0];
    await party.settle();
    expect(party.members.map((member) => copyOf(member, soldier).values[0])).toEqual(expected);
    await network.run(a.peer.disconnect());
    await party.settle();
    expect(b.all()).toEqual([]);
  });

  it('hold on receipt against a client that ignores them', async () => {
    const { party, server, a } = await star(allocating(preset('Server', 'Server')));
    a.spawn(Soldier);
    const lax = await party.join('lax', allocating(preset('Client', 'Client')));
    const soldier = server.spawn(preset('Server', 'Server'), {}, { owner: 'lax' });
    await party.settle();
    copyOf(lax, soldier).values[0] = 9;
    await party.settle();
    expect(server.all(Soldier).map(({ values }) => values)).toEqual([[0, 0]]);
  });

  it.each(['single-owner', 'multi-owner', 'static'] as const)('run a mesh in the mode %s', async (family) => {
    let authority = 'a';
    class Shared extends Soldier {
      get mode(): PeerToPeerMode {
        return family === 'single-owner'
          ? family
          : `${family}-${this.replicaManager?.id === authority ? '' : 'not-'}authoritative`;
      }
      override queryConstruction(connection: ReplicaConnection) {
        return this.queryConstructionPeerToPeer(connection, this.mode);
      }
      override queryRemoteConstruction(connection: ReplicaConnection) {
        return this.queryRemoteConstructionPeerToPeer(connection);
      }
      override querySerialization(connection: ReplicaConnection) {
        return this.querySerializationPeerToPeer(connection, this.mode);
      }
      override queryActionOnPopConnection(connection: ReplicaConnection) {
        return this.queryActionOnPopConnectionPeerToPeer(connection);
      }
    }
    const { party, a, b } = await mesh(allocating(Shared));
    for (const member of family === 'static' ? party.members : [a]) member.reference(new Shared(), { networkId: 1 });
    const values = () => party.members.map((member) => member.all(Shared)[0].values[0]);
    a.all(Shared)[0].values[0] = 1;
    await party.settle();
    expect(values()).toEqual([1, 1, 1]);
    authority = 'b';
    b.all(Shared)[0].values[0] = 2;
    await party.settle();
    expect(values()).toEqual(family === 'single-owner' ? [1, 2, 1] : [2, 2, 2]);
  });
});
