import { expect, it, onTestFinished, vi } from 'vitest';
import { RecordingListener } from './testing/recorders.ts';
import { udpTransport } from './udp-transport.ts';

// A real lookup of an unknown name would leave this machine.
vi.mock('node:dns/promises', () => ({
  lookup: (name) =>
    name === 'slow.invalid' ? new Promise(() => {}) : Promise.reject(Object.assign(new Error(), { code: 'ENOTFOUND' })),
}));

it('reports a name that does not resolve, or not in time', async () => {
  const transport = udpTransport({ host: '127.0.0.1' });
  onTestFinished(() => transport.close());
  await transport.open(new RecordingListener());
  transport.sendOffline('unknown.invalid:1', Uint8Array.of(1));
  await expect(transport.dial('unknown.invalid:1', 30_000)).rejects.toMatchObject({ code: 'host-not-found' });
  await expect(transport.dial('slow.invalid:1', 10)).rejects.toMatchObject({ code: 'no-answer' });
});

it('reports a host that it cannot listen on', async () => {
  const opening = udpTransport({ host: 'unknown.invalid' }).open(new RecordingListener());
  await expect(opening).rejects.toMatchObject({ code: 'bind-failed' });
});
