import { expect, test } from 'vitest';
import { outcomeOf, twoPeers } from '../testing/harness.ts';

test.each([
  ['10.0.0.1', '10.0.0.1:7777', true],
  ['10.0.0.1', '10.0.0.12:7777', false],
  ['10.0.0.1:1', '10.0.0.1:1', true],
  ['10.0.0.1:1', '10.0.0.1:2', false],
  ['10.1.*', '10.1.2.3:4', true],
  ['10.1.*', '10.19.2.3:4', false],
  ['10.*.3', '10.1.2.3:4', true],
  ['10.*.3', '10.1.2.4:3', false],
  ['::1', '[::1]:80', true],
  ['2001:db8:*', '[2001:db8::5]:80', true],
  ['a.c', 'abc', false],
  ['(é+\\😀', '(é+\\😀', true],
  ['guest', 'guest:1', false],
])('a ban on %s, asked about %s, says %s', async (pattern, name, isBanned) => {
  const { a } = await twoPeers();
  a.addToBanList(pattern);
  expect(a.isBanned(name)).toBe(isBanned);
});

test('a ban expires, is replaced by a new one, and is lifted by its own pattern', async () => {
  const { network, a, b } = await twoPeers();
  b.addToBanList('a');
  b.addToBanList('a', 1000);
  expect(await outcomeOf(network, a.connect('b'))).toBe('banned');
  await network.advance(800);
  expect(b.isBanned('a')).toBe(false);
  b.addToBanList('a*');
  b.removeFromBanList('a');
  expect(b.isBanned('a')).toBe(true);
  b.removeFromBanList('a*');
  expect(await outcomeOf(network, a.connect('b'))).toBe('resolved');
});
