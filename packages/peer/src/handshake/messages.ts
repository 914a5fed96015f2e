import type { Core } from '../core.ts';
import { LOWEST_MAX_MESSAGE_BYTES } from '../delivery/limits.ts';
import { type Reader, requireWellFormed, Writer } from '../wire/bytes.ts';

export const PROTOCOL_VERSION = 1;

export const HELLO = 0xe0;
export const CHALLENGE = 0xe1;
export const REQUEST = 0xe2;
export const ACCEPT = 0xe3;
export const REFUSE = 0xe4;
export const FIRST_HANDSHAKE_BYTE = HELLO;
/** A `Security` handshake's datagrams start with this or more. */
export const FIRST_SECURITY_BYTE = 0xf0;

export const NONCE_BYTES = 16;
export const HANDSHAKE_TIMEOUT_MS = 10_000;

/** Each refusal, in the order of their codes, with what the caller is told. */
export const REFUSALS = {
  'protocol-version': 'runs another protocol version. Use the same rallynet at both ends.',
  full: 'takes no more connections. See setMaximumIncomingConnections.',
  'wrong-password': 'refused the password.',
  banned: 'has banned us.',
  'security-mismatch': 'differs in security. Call initializeSecurity at both ends or neither.',
} as const;

export type Refusal = keyof typeof REFUSALS;

/** What `REQUEST` and `ACCEPT` tell the other end. */
export interface Terms {
  pingMs: number;
  remoteMs: number;
  maxMessageBytes: number;
  tableId: number;
}

export function startMessage(type: number): Writer {
  return new Writer(64).uint(type).uint(PROTOCOL_VERSION);
}

/** `echoMs` is the time in the message being answered, plus however long we have held it. */
export function writeTerms(type: number, echoMs: number, { transport, settings, post }: Core): Writer {
  return startMessage(type)
    .time(echoMs)
    .time(transport.clock.now())
    .uint(settings.maxMessageBytes, 4)
    .uint(post.input.layer?.id ?? 0, 4);
}

export function readTerms(reader: Reader, nowMs: number): Terms {
  const pingMs = Math.min(HANDSHAKE_TIMEOUT_MS, Math.max(0, nowMs - reader.time()));
  const terms = { pingMs, remoteMs: reader.time(), maxMessageBytes: reader.uint(4), tableId: reader.uint(4) };
  requireWellFormed(terms.maxMessageBytes >= LOWEST_MAX_MESSAGE_BYTES);
  return terms;
}
