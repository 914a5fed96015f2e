import { udpTransport } from '@rallynet/transport/node';
import { describe, it } from 'vitest';
import { conformance } from './testing/suite.ts';

const { clock } = udpTransport();

describe.each([
  ['IPv4', '127.0.0.1', false],
  ['IPv6', '::1', false],
  ['IPv4, secured', '127.0.0.1', true],
])('a peer on UDP over %s', (_name, host, secured) => {
  for (const { name, play } of conformance) {
    it(name, () => play({ clock, transport: () => udpTransport({ host }), secured }));
  }
});
