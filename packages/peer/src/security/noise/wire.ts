/** A packet's first byte. The peer's own handshake stays below `FIRST`. */
export const FIRST = 0xf0;
export const SECOND = 0xf1;
export const THIRD = 0xf2;
export const CONFIRM = 0xf3;
export const DATAGRAM = 0xf4;
export const ORDERED = 0xf5;
export const KEY_REFUSED = 0xfe;
export const SECURITY_REQUIRED = 0xff;

/** The handshake's packets, with their first byte. */
export const FIRST_BYTES = 33;
export const SECOND_BYTES = 97;
export const THIRD_BYTES = 65;

export function frame(type: number, message: Uint8Array): Uint8Array {
  return Uint8Array.of(type, ...message);
}
