import { expect, it } from 'vitest';
import { seededRandom } from '../../simulator/random.ts';
import { at, MockInternet } from './testing/mock-internet.ts';
import { CLOSE, OFFLINE, RESPONSE } from './wire.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 10_000);

it('opens, moves and closes no link for corrupted packets from a stranger, and amplifies none', async () => {
  const net = new MockInternet();
  const { server, client, dialled, accepted, atServer } = await net.linkedPair();
  const spare = await net.dial(client, at(1));
  client.endpoint = at(4);
  dialled.datagrams.send(new Uint8Array(40));
  spare.close();
  await net.time.advance(100);
  const valid = [...net.sent.splice(0), { bytes: Buffer.of(OFFLINE, 1, 2), from: at(4), to: at(1) }];
  expect(valid.map(({ bytes }) => bytes[0])).toEqual(expect.arrayContaining([RESPONSE, CLOSE]));

  const random = seededRandom(1, 'udp fuzz');
  const below = (limit) => Math.floor(random() * limit);
  net.delaysMs = () => [];
  let surplusBytes = 0;
  for (let run = 0; run < RUNS; run++) {
    const { bytes: original, to } = valid[below(valid.length)];
    const bytes = Buffer.alloc([original.length, original.length, below(80), below(1400)][below(4)]);
    original.copy(bytes);
    for (let edits = below(4); edits > 0; edits--) bytes[below(random() < 0.3 ? 1 : bytes.length)] = below(256);
    (to.ip === '127.0.0.1' ? server : client).board.receive(bytes, at(10 + below(3)));
    surplusBytes += net.sent.splice(0).reduce((sum, reply) => sum + reply.bytes.length, 0) - bytes.length;
    if (surplusBytes > 0) throw new Error(`Input ${run} was amplified.`);
    // Only a challenge may draw on the bytes of earlier packets.
    surplusBytes = Math.max(surplusBytes, -13);
    server.listener.offline.length = 0;
    client.listener.offline.length = 0;
  }

  net.delaysMs = () => [10];
  dialled.datagrams.send(Uint8Array.of(9));
  await net.time.advance(100);
  expect(atServer).toEqual({ datagrams: [Uint8Array.of(9)], pathChanges: 1, closes: 0 });
  expect(accepted.networkAddress).toBe('127.0.0.4:1000');
  expect(server.listener.links.length + client.listener.links.length).toBe(2);
}, 600_000);
