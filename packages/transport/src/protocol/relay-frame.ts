import { MAX_RELAY_BYTES } from './limits.ts';

/** Builds a binary frame: the id's length, the id in ASCII, then the payload. */
export function encodeRelayFrame(id: string, payload: Uint8Array): Uint8Array<ArrayBuffer> {
  const frame = new Uint8Array(1 + id.length + payload.length);
  frame[0] = id.length;
  for (let index = 0; index < id.length; index++) frame[index + 1] = id.charCodeAt(index);
  frame.set(payload, 1 + id.length);
  return frame;
}

/** Splits a binary frame, or returns undefined if it is malformed. The payload is a view of `frame`. */
export function decodeRelayFrame(frame: Uint8Array): [id: string, payload: Uint8Array] | undefined {
  const start = frame[0] + 1;
  return start > 1 && start <= frame.length && frame.length - start <= MAX_RELAY_BYTES
    ? [String.fromCharCode(...frame.subarray(1, start)), frame.subarray(start)]
    : undefined;
}
