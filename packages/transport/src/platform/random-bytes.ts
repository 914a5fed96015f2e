/** The most that one call of `getRandomValues` fills. */
const MAX_DRAW_BYTES = 65_536;

/** Unpredictable bytes. Unlike `randomUUID` and `subtle`, `getRandomValues` needs no secure context. */
export function randomBytes(length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let start = 0; start < length; start += MAX_DRAW_BYTES) {
    crypto.getRandomValues(bytes.subarray(start, start + MAX_DRAW_BYTES));
  }
  return bytes;
}

/** An unpredictable 32-bit unsigned integer. */
export function randomUint32(): number {
  return crypto.getRandomValues(new Uint32Array(1))[0];
}
