import { u8, u16 } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import { expect, it } from 'vitest';
import { EntityRpcs } from '../index.ts';
import { copyOf, Player, star } from '../testing/party.ts';

const short = defineRpc('hit', { args: u8, reply: u8 });

async function scene(served) {
  const { party, network, server, a, b } = await star();
  const heard: unknown[] = [];
  const [atServer, atA, atB] = [server, a, b].map((member) => new EntityRpcs(member));
  for (const rpcs of [atServer, atB]) rpcs.handle(Player, served, (_, amount) => heard.push(amount));
  const targets = [server.spawn(Player), b.spawn(Player)];
  await party.settle();
  const codesOf = (rpc) =>
    network.run(Promise.all(targets.map((target) => atA.call(copyOf(a, target), rpc, 1).catch(({ code }) => code))));
  return { party, a, b, server, atA, heard, codesOf };
}

const longArgs = defineRpc('hit', { args: u16, reply: u8 });
const longReply = defineRpc('hit', { args: u8, reply: u16 });

it.each([
  ['a longer argument', longArgs, short, []],
  ['a shorter argument', short, longArgs, []],
  ['a longer reply', longReply, short, [1, 1]],
  ['a shorter reply', short, longReply, [1, 1]],
])('a call defined with %s than its handler is malformed, relayed or not', async (_, called, served, expected) => {
  const { heard, codesOf } = await scene(served);
  expect([await codesOf(called), heard]).toEqual([['rpc-malformed', 'rpc-malformed'], expected]);
});

it('a broadcast with another definition runs nowhere, and each receiver names its sender', async () => {
  const { party, server, a, b, atA, heard } = await scene(short);
  const errors: string[] = [];
  for (const member of [server, b]) {
    member.removeAllListeners('error').on('error', ({ code, message }) => errors.push(`${code}: ${message}`));
  }
  atA.broadcast(a.spawn(Player), longArgs, 1);
  await party.settle();
  expect([heard, errors]).toEqual([[], Array(2).fill('rpc-malformed: "hit" has another definition at "a".')]);
});
