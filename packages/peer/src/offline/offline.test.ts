import { expect, test } from 'vitest';
import { addPeer, numbered, range, record, twoPeers, withCode } from '../testing/harness.ts';
import { MAX_OFFLINE_DATA_BYTES, MAX_OFFLINE_PER_ADDRESS, MAX_OFFLINE_PER_SECOND } from './offline.ts';

test('an unconnected ping is answered with the response, and with no more bytes than it cost', async () => {
  const { network, a, b } = await twoPeers();
  const pongs = record(a, 'pong');
  const data = numbered(1, MAX_OFFLINE_DATA_BYTES);
  b.setOfflinePingResponse(data);
  a.ping('b');
  await network.advance(200);
  expect(pongs).toEqual([{ from: 'b', pingMs: 100, data }]);
  expect(network.bytesSent('b')).toBe(network.bytesSent('a'));
  network.inject(
    'a',
    'b',
    Uint8Array.from({ length: 412 }, () => 1),
  );
  await network.advance(200);
  expect(network.bytesSent('b')).toBe(network.bytesSent('a'));
  expect(() => b.setOfflinePingResponse(new Uint8Array(401))).toThrow(withCode('too-large'));
});

test('a ping can ask only peers with room to answer', async () => {
  const { network, a, b } = await twoPeers();
  const pongs = record(a, 'pong');
  for (const room of [0, 1]) {
    b.setMaximumIncomingConnections(room);
    a.ping('b', { onlyReplyOnAcceptingConnections: true });
    await network.advance(200);
    expect(pongs.length).toBe(room);
  }
});

test('an advertisement arrives, but a pong that nobody asked for does not', async () => {
  const { network, a, b } = await twoPeers();
  const [adverts, pongs] = [record(b, 'advertise'), record(b, 'pong')];
  a.advertiseSystem('b', numbered(1, 400));
  network.inject('a', 'b', Uint8Array.of(3, ...new Uint8Array(12)));
  await network.advance(100);
  expect([adverts, pongs]).toEqual([[{ from: 'a', data: numbered(1, 400) }], []]);
  expect(() => a.advertiseSystem('b', new Uint8Array(401))).toThrow(withCode('too-large'));
});

test('offline messages are rate-limited by address and in all, and ignored from the banned', async () => {
  const { network, a, b } = await twoPeers();
  const adverts = record(b, 'advertise');
  for (const _ of range(MAX_OFFLINE_PER_ADDRESS + 1)) a.advertiseSystem('b');
  await network.advance(1100);
  expect(adverts.splice(0).length).toBe(MAX_OFFLINE_PER_ADDRESS);
  for (const number of range(MAX_OFFLINE_PER_SECOND + 1)) (await addPeer(network, `p${number}`)).advertiseSystem('b');
  await network.advance(1100);
  expect(adverts.splice(0).length).toBe(MAX_OFFLINE_PER_SECOND);
  b.addToBanList('a');
  a.advertiseSystem('b');
  await network.advance(100);
  expect(adverts).toEqual([]);
});

test('a pong whose echoed time is in the future is ignored', async () => {
  const { network, a, b } = await twoPeers();
  const pongs = record(a, 'pong');
  const { transport } = b;
  const { sendOffline } = transport;
  for (const shiftMs of [101, 40]) {
    transport.sendOffline = (to, pong) => {
      const view = new DataView(pong.buffer, pong.byteOffset);
      view.setFloat64(5, view.getFloat64(5) + shiftMs);
      sendOffline.call(transport, to, pong);
    };
    a.ping('b');
    await network.advance(200);
  }
  expect(pongs).toMatchObject([{ pingMs: 60 }]);
});
