import { u8 } from '@rallynet/bitstream';
import { expect, it } from 'vitest';
import { type DeserializeParameters, defineReplica, type Replica, type SerializeParameters } from '../index.ts';
import { copyOf, mesh, Player, star } from '../testing/party.ts';
import { allocating, firstValues, Soldier } from '../testing/traced.ts';

/** A soldier whose first channel is slow to arrive. */
const padded = (paddingBytes: number, channel?: number) =>
  class extends Soldier {
    override serialize(parameters: SerializeParameters) {
      const result = super.serialize(parameters);
      parameters.channels[0].writeBytes(new Uint8Array(paddingBytes));
      parameters.sendParameters[0].channel = channel;
      return result;
    }
  };

it('a push between a construction and its first channels does not blank them', async () => {
  const { party, server, a } = await star(allocating(Soldier));
  a.once('spawn', () => a.pushConnection('server'));
  const soldier = server.spawn(Soldier, { values: [30, 0] }, { owner: 'a' });
  await party.settle();
  expect(firstValues(party, soldier)).toEqual([30, 30, 30]);
  copyOf(a, soldier).values[0] = 31;
  await party.settle();
  expect(firstValues(party, soldier)).toEqual([31, 31, 31]);
});

it('an owner who gets an entity back within the tick has what the host wrote meanwhile', async () => {
  const { party, server, a } = await star(allocating(Soldier));
  const soldier = a.spawn(Soldier, { values: [30, 0] });
  const player = a.spawn(Player, { x: 30 });
  await party.settle();
  const copies: Replica[] = [copyOf(server, soldier), copyOf(server, player)];
  for (const copy of copies) server.setOwner(copy, 'server');
  copyOf(server, soldier).values[0] = copyOf(server, player).x = 99;
  for (const copy of copies) server.setOwner(copy, 'a');
  await party.settle();
  expect(firstValues(party, soldier)).toEqual([99, 99, 99]);
  expect(party.members.map((member) => copyOf(member, player).x)).toEqual([99, 99, 99]);
});

it("in a mesh, the host's last write does not land on top of the new owner's", async () => {
  const Chart = padded(10_000, 3);
  const { party, network, a, b } = await mesh({ ...allocating(Chart), hostId: 'a' });
  const chart = a.spawn(Chart);
  await party.settle();
  network.setConditions({ bytesPerSecond: 10_000 }, { from: 'a', to: 'c' });
  chart.values[0] = 1;
  await party.settle(60);
  a.setOwner(chart, 'b');
  await party.settle(300);
  copyOf(b, chart).values[0] = 2;
  await party.settle(20_000);
  expect(firstValues(party, chart)).toEqual([2, 2, 2]);
});

it('an owner keeps its own writes through two pushes in a row', async () => {
  const Chart = padded(3000);
  const { party, network, a } = await star(allocating(Chart));
  const chart = a.spawn(Chart, { values: [1, 0] });
  await party.settle();
  network.setConditions({ bytesPerSecond: 20_000 });
  for (let gapMs = 0; gapMs < 400; gapMs += 20) {
    a.pushConnection('server');
    await party.settle(gapMs);
    const written = ++chart.values[0];
    a.pushConnection('server');
    await party.settle(3000);
    expect(firstValues(party, chart)).toEqual([written, written, written]);
  }
});

/** A type that writes only when it is set, and whose scores below 10 are slow to arrive. */
const flagType = (authority: 'host' | 'owner') =>
  class Flag extends defineReplica('Flag', {}, { authority }) {
    score = 0;
    isDirty = false;
    set(score: number) {
      Object.assign(this, { score, isDirty: true });
    }
    override serialize({ channels, sendParameters }: SerializeParameters) {
      if (!this.isDirty) return 'do-not-serialize';
      this.isDirty = false;
      channels[0].write(u8, this.score);
      if (this.score < 10) {
        channels[0].writeBytes(new Uint8Array(10_000));
        sendParameters[0].channel = 3;
      }
      return 'broadcast-identically';
    }
    override deserialize({ channels }: DeserializeParameters) {
      if (channels[0]) this.set(channels[0].read(u8));
      this.isDirty &&= this.replicaManager.isHost;
    }
  };

async function writeSlowly(authority: 'host' | 'owner') {
  const Flag = flagType(authority);
  const { party, network, server, a } = await star({ replicas: [Flag] });
  const flag = server.spawn(Flag);
  await party.settle();
  network.setConditions({ bytesPerSecond: 10_000 });
  for (const score of [6, 7]) {
    flag.set(score);
    await party.settle(60);
  }
  const finalScores = async () => {
    await party.settle(8000);
    return party.members.map((member) => copyOf(member, flag).score);
  };
  return { network, server, a, flag, finalScores };
}

it.each(['host', 'owner'] as const)(
  'slow writes by the host arrive after a change of owner, if nothing has replaced them (authority: %s)',
  async (authority) => {
    const { server, flag, finalScores } = await writeSlowly(authority);
    server.setOwner(flag, 'a');
    expect(await finalScores()).toEqual([7, 7, 7]);
  },
);

it.each(['a', 'b'])(
  "the host's slow writes do not replace the next owner's, if the entity ends with %s",
  async (lastOwner) => {
    const { network, server, a, flag, finalScores } = await writeSlowly('owner');
    server.setOwner(flag, 'a');
    await network.runUntil(() => copyOf(a, flag).hasAuthority);
    copyOf(a, flag).set(20);
    await network.runUntil(() => flag.score === 20 && !flag.isDirty);
    await network.advance(500);
    server.setOwner(flag, lastOwner);
    expect(await finalScores()).toEqual([20, 20, 20]);
  },
);

it('what an owner had on its way is ignored, even if the entity is given back to it', async () => {
  const { party, network, server, a } = await star(allocating(Soldier));
  const soldier = server.spawn(Soldier, { values: [1, 0] }, { owner: 'a' });
  await party.settle();
  network.setConditions({ latencyMs: 400 }, { from: 'a', to: 'server' });
  copyOf(a, soldier).values[0] = 2;
  await party.settle(60);
  server.setOwner(soldier, 'server');
  soldier.values[0] = 3;
  server.setOwner(soldier, 'a');
  await party.settle(420);
  server.setOwner(soldier, 'b');
  await party.settle(3000);
  expect(firstValues(party, soldier)).toEqual([3, 3, 3]);
});

it.each(['host', 'owner'] as const)(
  "a change of owner does not let the host's slow write replace one that overtook it (authority: %s)",
  async (authority) => {
    const { network, server, a, flag, finalScores } = await writeSlowly(authority);
    flag.set(20);
    await network.runUntil(() => copyOf(a, flag).score === 20);
    server.setOwner(flag, 'a');
    expect(await finalScores()).toEqual([20, 20, 20]);
  },
);

it('an owner in a mesh stops waiting for its first channels when the host has gone', async () => {
  const { party, a, b, c } = await mesh({ ...allocating(Soldier), hostId: 'a' });
  b.once('spawn', () => b.peer.closeConnection('a'));
  const soldier = a.spawn(Soldier, {}, { owner: 'b' });
  await party.settle(100);
  a.popConnection('c');
  copyOf(b, soldier).values[0] = 31;
  await party.settle();
  expect(copyOf(c, soldier).values[0]).toBe(31);
});
