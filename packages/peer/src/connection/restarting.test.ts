import { expect, test, vi } from 'vitest';
import { Peer } from '../index.ts';
import { addPeer, connectedPair, outcomeOf, record, twoPeers } from '../testing/harness.ts';

const OPTIONS = { maxConnections: 8 };

test.each([0, 1000])('a listener can start a peer again during a shutdown of up to %i ms', async (timeoutMs) => {
  const { network, a, b } = await connectedPair();
  a.once('disconnect', () => a.initialize(OPTIONS));
  await network.run(a.disconnect({ timeoutMs }));
  await network.advance(1000);
  expect([a.isActive(), b.isConnected('a'), await outcomeOf(network, b.connect('a'))]).toEqual([
    true,
    false,
    'resolved',
  ]);
});

test('a shutdown cancels a start that was waiting for an earlier one', async () => {
  const { network, a } = await connectedPair();
  const steps = [a.disconnect(), a.initialize(OPTIONS), a.disconnect()];
  expect(await network.run(Promise.allSettled(steps))).toMatchObject([
    { status: 'fulfilled' },
    { reason: { code: 'closed' } },
    { status: 'fulfilled' },
  ]);
  await network.advance(1000);
  expect(a.isActive()).toBe(false);
});

test.each([
  ['a ban', 'banned'],
  ['a shutdown', 'no-answer'],
])('%s on hearing that a connection was replaced stops its successor', async (action, code) => {
  const { network, b } = await connectedPair();
  const connects = record(b, 'connect');
  b.once('disconnect', () => (action === 'a ban' ? b.addToBanList('a') : b.disconnect()));
  network.crash('a');
  expect(await outcomeOf(network, (await addPeer(network, 'a')).connect('b'))).toBe(code);
  expect([connects, b.getConnectionList()]).toEqual([[], []]);
});

test('starting an active peer changes nothing', async () => {
  const { a } = await connectedPair();
  let starts = 0;
  a.attachPlugin({ onInitialize: () => starts++ });
  await a.initialize({ maxConnections: 1 });
  expect([starts, a.getMaximumNumberOfPeers(), a.isConnected('b')]).toEqual([0, 8, true]);
});

test('the late failure of an abandoned start does not spoil the next', async () => {
  const { network, b } = await twoPeers();
  const transport = network.transport('c');
  vi.spyOn(transport, 'open').mockImplementationOnce(
    () => new Promise((_, reject) => transport.clock.setTimer(100, () => reject(new Error('Too late')))),
  );
  const c = new Peer(transport);
  const abandoned = c.initialize(OPTIONS);
  c.disconnect({ timeoutMs: 0 });
  await c.initialize(OPTIONS);
  c.setMaximumIncomingConnections(1);
  await expect(network.run(abandoned)).rejects.toThrow('Too late');
  expect(await outcomeOf(network, b.connect('c'))).toBe('resolved');
});
