import type { DisconnectReason } from '../events.ts';
import { type Reader, Writer } from '../wire/bytes.ts';

/** How long an orderly close may spend on delivering what is queued. */
export const CLOSE_TIMEOUT_MS = 30_000;
/** The same for a remote that is being thrown out, and has less claim on our memory. */
export const DROP_TIMEOUT_MS = 3000;
/** A longer message is cut, so that the notice fits in the smallest datagram. */
export const MAX_NOTICE_BYTES = 400;

/** In the order of their codes. */
const REASONS: readonly DisconnectReason[] = [
  'remote-closed',
  'remote-shutdown',
  'kicked',
  'banned',
  'protocol-error',
  'overflow',
];

export function writeNotice(reason: DisconnectReason, message: string): Uint8Array {
  const text = new Uint8Array(MAX_NOTICE_BYTES);
  const { written } = new TextEncoder().encodeInto(`${message}`, text);
  return new Writer(1 + written).uint(REASONS.indexOf(reason)).bytes(text.subarray(0, written)).done();
}

export function readNotice(reader: Reader): [reason: DisconnectReason, message: string] {
  return [REASONS[reader.uint()] ?? REASONS[0], reader.text()];
}
