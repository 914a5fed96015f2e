import { expect, it } from 'vitest';
import { seededRandom } from '../simulator/random.ts';
import { DATAGRAMS } from './connection.ts';
import { writeRelayFrame } from './messages.ts';
import { MAX_LINKS_PER_MEMBER } from './switchboard.ts';
import { FakeInternet } from './testing/fake-internet.ts';
import { record } from './testing/recorder.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 5000);
const BATCH = 1000;
const PIECES = ['', '0', '1', '9', '-', '.', 'e9', '"', ',', '[', ']', '{', '}', 'null', '[]', '"__proto__"'];

it('corrupt signals and relay frames from one member cost a bounded amount, and spare the others', async () => {
  const random = seededRandom(1, 'switchboard');
  const below = (limit: number) => Math.floor(random() * limit);
  const corrupt = (text: string) => {
    const at = below(text.length);
    return text.slice(0, at) + PIECES[below(PIECES.length)] + text.slice(at + below(3));
  };

  for (let done = 0; done < RUNS; done += BATCH) {
    const internet = new FakeInternet();
    await internet.pair();
    const [, id] = JSON.parse(internet.signals[0]);
    const valid = [
      ...internet.signals,
      ...[
        ['ask', id, 1],
        ['here', id, 1],
        ['close', id],
        ['offline', [1, 2, 3]],
        ['rtc', id, 2, { type: 'candidate', candidate: { candidate: 'candidate:1', sdpMid: '0' } }],
      ].map((signal) => JSON.stringify(signal)),
    ];
    const bystander = await internet.open('c');
    const link = record(await internet.network.run(bystander.transport.dial('b', 1000)));
    const victim = internet.members.get('b');
    for (let i = 0; i < BATCH; i++) {
      victim.onSignal('a', corrupt(valid[below(valid.length)]));
      const frame = writeRelayFrame(DATAGRAMS, id, new Uint8Array(4));
      frame[below(frame.length)] = below(256);
      victim.onRelay('a', frame.subarray(0, below(12)));
      if (i % 50 === 0) await internet.network.advance(100);
      expect(internet.openConnections.length).toBeLessThanOrEqual(MAX_LINKS_PER_MEMBER + 3);
    }
    expect([link.closeCount, link.paths]).toEqual([0, []]);
  }
}, 900_000);
