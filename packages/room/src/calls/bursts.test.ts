import { expect, test } from 'vitest';
import { bytes, defineRpc, u32 } from '../index.ts';
import { Party } from '../testing/party.ts';

const stroke = defineRpc('stroke', { args: u32 });

test("in a mesh, a newcomer's first 2,000 broadcasts all reach a guest who has yet to hear that it joined", async () => {
  const party = new Party({ latencyMs: 75 }, { topology: 'mesh' });
  const [, guest] = await party.gather(2);
  let heard = 0;
  guest.handle(stroke, () => void heard++);
  const newcomer = await party.join('newcomer');
  for (let index = 0; index < 2000; index++) newcomer.broadcast(stroke, index);
  await party.network.advance(3000);
  expect([heard, party.takeErrors().length]).toEqual([2000, 0]);
});

test('an async handler runs for all the broadcasts that one lost datagram held up', async () => {
  const party = new Party({ latencyMs: 75 });
  const [host, guest] = await party.gather(2);
  let heard = 0;
  guest.handle(stroke, async () => void heard++);
  let isFirst = true;
  party.network.intercept((data, { from }) => {
    if (from !== 'p0' || !isFirst) return data;
    isFirst = false;
    return undefined;
  });
  for (let index = 0; index < 1500; index++) host.peer.rpc(stroke, index, { broadcast: true });
  await party.network.advance(3000);
  expect(heard).toBe(1500);
});

test("a call to another guest that does not fit in the caller's queue to the host says so", async () => {
  const upload = defineRpc('upload', { args: bytes });
  const [, caller, callee] = await new Party().gather(3);
  const data = new Uint8Array(2 ** 23);
  for (let count = 0; count < 4; count++) caller.call(upload, data, { to: callee.id }).catch(() => {});
  await expect(caller.call(upload, data, { to: callee.id })).rejects.toMatchObject({ code: 'queue-full' });
});

test.each([
  ['reliable-ordered', ['queue-full']],
  ['unreliable', []],
] as const)('a guest hears of %s broadcasts that the host had no room for with %j', async (reliability, expected) => {
  const upload = defineRpc('upload', { args: bytes });
  const party = new Party();
  const [, sender, slow] = await party.gather(3);
  party.network.setConditions({ bytesPerSecond: 10_000 }, { to: slow.id });
  sender.broadcast(upload, new Uint8Array(5 * 2 ** 20));
  await party.network.advance(2000);
  expect(party.takeErrors()).toEqual([]);
  sender.broadcast(defineRpc('more', { reliability }));
  await party.network.advance(500);
  expect(party.takeErrors().map(({ code }) => code)).toEqual(expected);
});
