import { expect, it, onTestFinished, vi } from 'vitest';
import { RecordingListener } from './testing/recorders.ts';
import { UdpSocket } from './udp-socket.ts';
import { udpTransport } from './udp-transport.ts';

// A real lookup of an unknown name would leave this machine.
vi.mock('node:dns/promises', () => ({
  async lookup(name) {
    const count = Number.parseInt(name, 10);
    if (count) return Array.from({ length: count }, (_, index) => ({ address: `127.0.0.${index + 1}` }));
    if (name === 'slow.invalid') return new Promise(() => {});
    throw Object.assign(new Error(), { code: 'ENOTFOUND' });
  },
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

it.each([4, 5])('takes four addresses from a name that has %i', async (count) => {
  const socket = await UdpSocket.bind(0, '127.0.0.1');
  onTestFinished(() => socket.close());
  const endpoints = await socket.resolve(`${count}-addresses.invalid:1`);
  expect(endpoints.map(({ ip }) => ip)).toEqual(['127.0.0.1', '127.0.0.2', '127.0.0.3', '127.0.0.4']);
});
