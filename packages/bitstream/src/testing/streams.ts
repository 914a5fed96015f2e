import { BitStream, type BitStreamOptions, type BitType, RallynetError } from '../index.ts';

export const toHex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex, 'hex'));

/** A stream that holds just `value`. */
export function written<T>(type: BitType<T>, value: T, options?: BitStreamOptions) {
  const stream = new BitStream(undefined, options);
  stream.write(type, value);
  return stream;
}

/** What a receiver gets for `value`. */
export function roundTrip<T>(type: BitType<T>, value: T, options?: BitStreamOptions) {
  return new BitStream(written(type, value, options).getData(), options).read(type);
}

/** The code of the typed error that `action` throws, or undefined if it throws none. Other errors pass through. */
export function codeOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof RallynetError) return error.code;
    throw error;
  }
  return undefined;
}
