import { udpTransport } from '@rallynet/transport/node';
import { expect, it, onTestFinished } from 'vitest';
import { bottleneck } from './testing/bottleneck.ts';
import { numbered, numbersAt } from './testing/payloads.ts';
import { PATIENCE_MS, Stage } from './testing/stage.ts';

const MESSAGE_BYTES = 2_000_000;
const medium = { clock: udpTransport().clock, transport: () => udpTransport({ host: '127.0.0.1' }) };

// A sender with no congestion control would lose over nine tenths of this message at the queue.
it('slows to the rate of a real bottleneck, instead of flooding it', () =>
  Stage.play(medium, async (stage) => {
    const [host, client] = [await stage.peer(), await stage.peer()];
    const conditions = { bytesPerSecond: 1_000_000, queueBytes: 32_000, delayMs: 10 };
    const relay = await bottleneck(Number(host.id.split(':')[1]), conditions);
    onTestFinished(relay.close);
    const to = await client.connect(relay.address, { timeoutMs: PATIENCE_MS });
    client.send(numbered(1, MESSAGE_BYTES), { to });
    await stage.until(() => host.log.packet.length);
    expect(numbersAt(host)).toEqual([1]);
    expect(relay.bytes.offered).toBeGreaterThan(MESSAGE_BYTES);
    expect(relay.bytes.dropped / relay.bytes.offered).toBeLessThan(0.25);
  }));
