import { bytes, u16 } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import { describe, expect, it } from 'vitest';
import { EntityRpcs } from '../index.ts';
import { copyOf, Player, star } from '../testing/party.ts';

const count = defineRpc('count', { args: u16, reply: u16 });

/** A star in which `a` owns `ada`, and `b` notes each number that it is given. */
async function game(latencyMs = 50) {
  const { party, network, server, a, b } = await star({}, { latencyMs });
  const [atServer, atA, atB] = [server, a, b].map((member) => new EntityRpcs(member));
  const ada = a.spawn(Player);
  const heard: number[] = [];
  atB.handle(Player, count, (_, number) => heard.push(number));
  await party.settle(3000);
  /** Loses what leaves for `b` in the next `durationMs`. */
  const interrupt = async (durationMs: number) => {
    network.setConditions({ loss: 1 }, { to: 'b' });
    await network.advance(durationMs);
    network.setConditions({ loss: 0 }, { to: 'b' });
  };
  return { party, network, server, a, b, atServer, atA, atB, ada, heard, interrupt };
}

it.each(['broadcast', 'call'])('thousands of %ss that wait behind a lost one are all run', async (way) => {
  const { network, server, atServer, ada, heard, interrupt } = await game(400);
  // More than a peer lets one caller have pending.
  const numbers = Array.from({ length: 17_000 }, (_, index) => index);
  const failures: string[] = [];
  for (const number of numbers) {
    if (way === 'broadcast') atServer.broadcast(copyOf(server, ada), count, number);
    else atServer.call(copyOf(server, ada), count, number, { to: 'b' }).catch(({ code }) => failures.push(code));
    if (number === 0) await interrupt(5);
    // In rounds too small to be a bulk transfer, which would arrive a little at a time.
    if (number % 100 === 0) await network.advance(5);
  }
  await network.advance(9000);
  expect([heard.length, failures.length]).toEqual([numbers.length, 0]);
  expect(heard).toEqual(numbers);
});

describe.each(['broadcast', 'call'])('a server passes on a %s as its RPC is defined', (way) => {
  async function relay(options: object) {
    const state = await game();
    const { atA, ada } = state;
    const send = <Args>(rpc: ReturnType<typeof defineRpc<Args>>, args: Args) =>
      way === 'broadcast' ? atA.broadcast(ada, rpc, args) : atA.call(ada, rpc, args, { to: 'b' }).catch(() => {});
    return { ...state, send, defined: defineRpc('count', { ...count, ...options }) };
  }

  it.each([
    ['unreliable', [2]],
    ['unreliable-sequenced', [2]],
    ['reliable', [1, 2]],
    ['reliable-ordered', [1, 2]],
    // One client's must not displace another's.
    ['reliable-sequenced', [1, 2]],
  ])('%s', async (reliability, expected) => {
    const { party, send, defined, heard, interrupt } = await relay({ reliability });
    send(defined, 1);
    await interrupt(40);
    send(defined, 2);
    await interrupt(20);
    await party.settle();
    expect(heard).toEqual(expected);
  });

  it('on its own channel, where it holds back no spawn', async () => {
    const { network, server, a, b, send } = await relay({});
    network.setConditions({ bytesPerSecond: 20_000 }, { to: 'b' });
    send(defineRpc('upload', { args: bytes, channel: 3 }), new Uint8Array(200_000));
    await network.runUntil(() => server.peer.getQueuedBytes('b') > 100_000);
    const next = a.spawn(Player);
    await network.runUntil(() => !!copyOf(b, next));
    expect(server.peer.getQueuedBytes('b')).toBeGreaterThan(100_000);
  });

  it('at its own priority', async () => {
    const { network, server, atB, send, heard } = await relay({});
    network.setConditions({ bytesPerSecond: 100_000 }, { to: 'b' });
    for (const [channel, priority] of (['low', 'high'] as const).entries()) {
      const upload = defineRpc(priority, { args: bytes, priority, channel });
      atB.handle(Player, upload, () => heard.push(channel));
      send(upload, new Uint8Array(300_000));
      await network.runUntil(() => server.peer.getQueuedBytes('b') > 100_000 + 300_000 * channel);
    }
    await network.runUntil(() => heard.length === 2);
    expect(heard).toEqual([1, 0]);
  });
});

it('a call that reaches the server with the hello of a new session finds its entity', async () => {
  const { party, network, server, a, atServer, atA } = await game();
  atServer.handle(Player, count, (_, number) => number + 1);
  const bot = server.spawn(Player);
  await party.settle();
  a.pushConnection(server.id);
  expect(await network.run(atA.call(copyOf(a, bot), count, 1))).toBe(2);
});
