import { expect, test } from 'vitest';
import { serverSignaling, webRtcTransport } from '../index.ts';
import { nodeWebRtcTransport } from '../node/index.ts';

const signaling = 'ws://127.0.0.1:1';

test.each([
  ['passwort', (options: object) => serverSignaling(signaling, options)],
  ['code', (options: object) => serverSignaling(signaling, options)],
  ['password', (options: object) => webRtcTransport({ signaling, ...options })],
  ['password', (options: object) => nodeWebRtcTransport({ signaling, ...options })],
  ['hostKey', (options: object) => nodeWebRtcTransport({ signaling, ...options })],
])('a misspelt or misplaced %s is refused by name, and not ignored (%#)', (name, make) => {
  expect(() => make({ [name]: 'secret' })).toThrow(
    expect.objectContaining({ code: 'invalid-argument', message: expect.stringContaining(name) }),
  );
});
