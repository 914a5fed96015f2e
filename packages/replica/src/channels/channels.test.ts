import { BitStream, u8 } from '@rallynet/bitstream';
import { describe, expect, it } from 'vitest';
import type {
  DeserializeParameters,
  QuerySerializationResult,
  ReplicaConnection,
  SerializationResult,
  SerializeParameters,
} from '../index.ts';
import { copyOf, Player, star } from '../testing/party.ts';
import { allocating, Soldier, traced } from '../testing/traced.ts';

class Probe extends Soldier {
  result: SerializationResult = 'broadcast-identically';
  calls = 0;
  arrivals: DeserializeParameters[] = [];
  prepare = (_parameters: SerializeParameters): unknown => undefined;

  override serialize(parameters: SerializeParameters) {
    this.calls++;
    this.prepare(parameters);
    super.serialize(parameters);
    return this.result;
  }

  override deserialize(parameters: DeserializeParameters) {
    this.arrivals.push(parameters);
    super.deserialize(parameters);
  }
}

async function probe(options = {}, conditions = {}) {
  const game = await star({ ...allocating(Probe), ...options }, conditions);
  const soldier = game.server.spawn(Probe);
  game.server.update();
  await game.party.settle(2000);
  const copy = copyOf(game.a, soldier);
  copy.arrivals.length = soldier.calls = 0;
  return { ...game, soldier, copy };
}

const written = ({ channels }: DeserializeParameters) => channels.flatMap((channel, index) => (channel ? [index] : []));

describe('serialisation channels', () => {
  it.each([
    ['broadcast-identically', 3, [[1]]],
    [
      'broadcast-identically-force-serialization',
      3,
      [
        [0, 1],
        [0, 1],
        [0, 1],
      ],
    ],
    ['serialized-uniquely', 6, [[1]]],
    [
      'serialized-always',
      6,
      [
        [0, 1],
        [0, 1],
        [0, 1],
      ],
    ],
    [
      'serialized-always-identically',
      3,
      [
        [0, 1],
        [0, 1],
        [0, 1],
      ],
    ],
    ['do-not-serialize', 6, []],
    ['never-serialize-for-this-connection', 2, []],
  ] as const)('under %s are written %i times for two clients in three ticks', async (result, calls, arrivals) => {
    const { party, server, soldier, copy } = await probe({ autoTick: false });
    soldier.result = result;
    soldier.values[1] = 5;
    for (let count = 0; count < 3; count++) server.update();
    await party.settle();
    expect([soldier.calls, copy.arrivals.map(written)]).toEqual([calls, arrivals]);
  });

  it('run their hooks in order, and catch up a connection that was skipped', async () => {
    const log: string[] = [];
    let answer: QuerySerializationResult = 'do-not-call-serialize';
    class Choosy extends Soldier {
      override querySerialization({ address }: ReplicaConnection) {
        return address === 'a' ? 'call-serialize' : answer;
      }
    }
    const { party, server, b } = await star({ autoTick: false, ...allocating(Soldier) });
    const soldier = server.spawn(
      traced(Choosy, /^(onUser.*|querySerialization|serialize|onSerializeTransmission)$/, log),
    );
    const tick = async (value: number) => {
      log.length = 0;
      soldier.values[0] = value;
      server.update();
      await party.settle();
      return copyOf(b, soldier).values[0];
    };
    await tick(0);
    expect(await tick(1)).toBe(0);
    expect(log).toEqual([
      'onUserReplicaPreSerializeTick',
      'querySerialization',
      'serialize',
      'onSerializeTransmission',
      'querySerialization',
    ]);
    answer = 'call-serialize';
    expect(await tick(1)).toBe(1);
    answer = 'never-call-serialize';
    await tick(2);
    answer = 'call-serialize';
    expect(await tick(3)).toBe(1);
  });

  it.each(['unreliable', 'unreliable-sequenced', 'reliable', 'reliable-sequenced'] as const)(
    'sent as %s never roll back, and always end on the last value',
    async (reliability) => {
      const { party, network, server, soldier, copy } = await probe({}, { jitterMs: 50, latencyMs: 100 });
      soldier.prepare = ({ sendParameters }) =>
        Object.assign(sendParameters[0], { reliability, channel: 3, priority: 'low' });
      network.setConditions({ loss: 0.4 });
      const seen: number[] = [];
      copy.deserialize = ({ channels }) => void (channels[0] && seen.push(channels[0].read(u8)));
      server.on('tick', () => (soldier.values[0] = Math.min(100, soldier.values[0] + 1)));
      await party.settle(4900);
      network.setConditions({ loss: 1 });
      await party.settle(500);
      network.setConditions({ loss: 0 });
      await party.settle(5000);
      expect(seen).toEqual(seen.toSorted((a, b) => a - b));
      expect(seen.length).toBeLessThan(100);
      expect(seen.at(-1)).toBe(100);
    },
  );

  it("show what was last sent, and shift a timestamp onto the receiver's clock", async () => {
    const { party, server, a, soldier, copy } = await probe({ autoTick: false });
    const seen: unknown[] = [];
    soldier.prepare = (parameters) => {
      const { nowMs, lastSentMs = nowMs, destination } = parameters;
      parameters.timestamp = nowMs;
      seen.push([
        destination.address,
        parameters.lastSent(1)?.read(u8),
        parameters.lastSent(2),
        nowMs - lastSentMs >= 1000,
      ]);
    };
    soldier.values[1] = 4;
    const sentAt = a.peer.clock.now();
    server.update();
    await party.settle();
    expect(seen).toEqual([['a', 0, undefined, true]]);
    expect(Math.abs((copy.arrivals[0].timestamp as number) - sentAt)).toBeLessThan(5);
  });

  it('can be sent by hand', async () => {
    const { party, server, soldier, copy } = await probe({ autoTick: false });
    const connection = server.getConnection('a') as ReplicaConnection;
    const stream = new BitStream();
    stream.write(u8, 9);
    expect(connection.sendSerializeIfChanged(soldier)).toBe('did-not-send-data');
    soldier.values[0] = 1;
    expect(connection.sendSerializeIfChanged(soldier)).toBe('sent-data');
    expect(connection.sendSerialize(soldier, [...Array(15), stream])).toBe('sent-data');
    expect(() => connection.sendSerialize(soldier, [...Array(16), stream])).toThrow('16 channels');
    await party.settle();
    expect([copy.arrivals.map(written), copy.values[15]]).toEqual([[[0], [15]], 9]);
  });

  it('can be sent by hand straight after the spawn', async () => {
    const { party, server, a } = await probe({ autoTick: false });
    const soldier = server.spawn(Probe);
    const channels = [undefined, undefined, new BitStream(Uint8Array.of(9))];
    expect(server.getConnection('a')?.sendSerialize(soldier, channels)).toBe('sent-data');
    await party.settle();
    expect(copyOf(a, soldier).values).toEqual([0, 0, 9]);
  });

  it('are not written for a remote that lacks the replica, has lost it or has closed them', async () => {
    const { party, server, soldier } = await probe();
    const [toA, toB] = server.connections;
    toA.sendConstruction([], [soldier]);
    soldier.result = 'never-serialize-for-this-connection';
    expect([toA, toB].map((each) => each.sendSerializeIfChanged(soldier))).toEqual([
      'did-not-send-data',
      'never-serialize',
    ]);
    await party.settle();
    expect(soldier.calls).toBe(1);
  });

  it('are not written once the replica is dereferenced', async () => {
    const { party, server, soldier } = await probe();
    soldier.querySerialization = () => 'call-serialize';
    server.dereference(soldier);
    await party.settle();
    expect(soldier.calls).toBe(0);
  });

  it('count a change of length alone as a change, and carry no timestamp unless given one', async () => {
    const { party, soldier, copy } = await probe();
    for (const bits of [1, 2]) {
      soldier.values = [];
      soldier.prepare = ({ channels }) => channels[0].writeUint(0, bits);
      copy.deserialize = (parameters) => void copy.arrivals.push(parameters);
      await party.settle();
    }
    expect(copy.arrivals.map(({ channels, timestamp }) => [channels[0]?.getNumberOfBitsUsed(), timestamp])).toEqual([
      [1, undefined],
      [2, undefined],
    ]);
  });

  it('are counted: in bits within each tick, and in bytes at both ends', async () => {
    const { party, server, a, soldier } = await probe({ autoTick: false });
    const second = server.spawn(Probe);
    server.update();
    await party.settle();
    const bytes = () => [server.getStatistics().Replica.bytesSent, a.getStatistics().Replica.bytesReceived];
    const before = bytes();
    const bits: number[] = [];
    second.prepare = ({ bitsWrittenSoFar }) => bits.push(bitsWrittenSoFar);
    for (const value of [1, 2]) {
      soldier.values[0] = value;
      server.update();
    }
    await party.settle();
    const [sent, received] = bytes().map((count, index) => count - before[index]);
    expect([bits, sent]).toEqual([[8, 8], 2 * received]);
    expect(received).toBeGreaterThan(0);
  });

  it('reach deserialize only if one of them is new', async () => {
    const { party, network, server, soldier, copy } = await probe({ autoTick: false });
    soldier.prepare = ({ sendParameters }) => (sendParameters[0].reliability = 'unreliable');
    for (const latencyMs of [200, 10]) {
      network.setConditions({ latencyMs });
      soldier.values[0]++;
      server.update();
      await party.settle(20);
    }
    await party.settle();
    expect([copy.arrivals.map(written), copy.values[0]]).toEqual([[[0]], 2]);
  });

  it('work beside the fields of a defined type, which querySerialization holds back too', async () => {
    class Hero extends Player {
      mood = 0;
      isPaused = false;
      override querySerialization(connection: ReplicaConnection) {
        return this.isPaused ? 'do-not-call-serialize' : super.querySerialization(connection);
      }
      override serialize({ channels }: SerializeParameters) {
        channels[0].write(u8, this.mood);
        return 'broadcast-identically' as const;
      }
      override deserialize({ channels }: DeserializeParameters) {
        this.mood = channels[0]?.read(u8) ?? this.mood;
      }
    }
    const { party, a, b } = await star({ replicas: [Hero] });
    const hero = a.spawn(Hero, { mood: 1, x: 1 });
    await party.settle();
    Object.assign(hero, { mood: 2, x: 2, isPaused: true });
    await party.settle();
    expect(copyOf(b, hero)).toMatchObject({ mood: 1, x: 1 });
    hero.isPaused = false;
    await party.settle();
    expect(copyOf(b, hero)).toMatchObject({ mood: 2, x: 2 });
  });
});

it('a channel with bad send parameters is reported, and holds up no other', async () => {
  class Picky extends Soldier {
    override serialize(parameters: SerializeParameters) {
      parameters.sendParameters[0].channel = 40 * this.values[0];
      return super.serialize(parameters);
    }
  }
  const { party, server, a } = await star(allocating(Picky));
  const errors: unknown[] = [];
  const soldier = server.spawn(Picky);
  await party.settle();
  server.removeAllListeners('error').on('error', (error) => errors.push(error.cause));
  soldier.values = [1, 1];
  await party.settle();
  expect(copyOf(a, soldier).values).toEqual([0, 1]);
  expect(errors).toMatchObject([{ code: 'invalid-argument' }, { code: 'invalid-argument' }]);
});
