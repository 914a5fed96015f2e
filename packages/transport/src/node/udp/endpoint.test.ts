import fc from 'fast-check';
import { expect, it } from 'vitest';
import { canonicalIp, decodeEndpoint, encodeEndpoint, formatEndpoint, parseAddress } from './endpoint.ts';

it('carries any address through text and through bytes', () => {
  fc.assert(
    fc.property(fc.oneof(fc.ipV4(), fc.ipV6()), fc.integer({ min: 1, max: 65_535 }), (spelling, port) => {
      const endpoint = { ip: canonicalIp(spelling), port };
      expect(decodeEndpoint(encodeEndpoint(endpoint))).toEqual(endpoint);
      expect(parseAddress(formatEndpoint(endpoint))).toEqual({ host: endpoint.ip, port });
    }),
    { seed: 1, numRuns: 1000 },
  );
});

it.each([
  ['0:0:0:0:0:0:0:1', '::1'],
  ['::FFFF:7f00:1', '127.0.0.1'],
  ['FE80:0::1%lo', 'fe80::1%lo'],
])('spells %s as %s', (spelling, canonical) => {
  expect(canonicalIp(spelling)).toBe(canonical);
});

it.each(['', 'host', ':1', 'host:0', 'host:65536', '::1:80', '[host]:80', 'udp://host:1', 'a b:1', undefined])(
  'refuses the address %j',
  (address) => {
    expect(() => parseAddress(address)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  },
);
