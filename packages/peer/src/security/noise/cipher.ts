import { chacha20poly1305 } from '@noble/ciphers/chacha.js';

export const TAG_BYTES = 16;

/** Noise's ChaChaPoly for one message. No key may encrypt twice under one `nonce`. */
export function cipherFor(
  key: Uint8Array,
  nonce: number,
  associatedData: Uint8Array,
): ReturnType<typeof chacha20poly1305> {
  const nonceBytes = new Uint8Array(12);
  writeLittleEndian(nonceBytes, 4, 12, nonce);
  return chacha20poly1305(key, nonceBytes, associatedData);
}

/** Fills `bytes` from `start` up to `end` with a safe integer. */
export function writeLittleEndian(bytes: Uint8Array, start: number, end: number, value: number): void {
  for (let index = start, rest = value; index < end; index++, rest = Math.floor(rest / 256)) bytes[index] = rest % 256;
}
