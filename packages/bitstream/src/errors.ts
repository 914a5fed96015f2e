import { RallynetError } from './error.ts';

/** The `code` of each error that a bit stream or one of its types throws. */
export type BitStreamErrorCode =
  'end-of-stream' | 'invalid-argument' | 'invalid-data' | 'invalid-value' | 'stream-not-empty' | 'stream-too-large';

/** Throws this package's error. */
export function fail(code: BitStreamErrorCode, message: string): never {
  throw new RallynetError(code, message);
}

/** Names a value in a message. Strings and objects may be huge or hostile, so only their kind shows. */
function describe(value: unknown): string {
  return value === null || typeof value === 'number' || typeof value === 'bigint' ? `${value}` : typeof value;
}

/** Refuses to write a value that is outside its type. */
export function failValue(value: unknown, expected: string): never {
  fail('invalid-value', `Expected ${expected}, got ${describe(value)}`);
}

/** Refuses bits that no writer of the type makes. */
export function failData(signature: string): never {
  fail('invalid-data', `Malformed ${signature}; read with the type that wrote it`);
}

/** Refuses a read that needs more bits than are left. */
export function failEnd(): never {
  fail('end-of-stream', 'Read past the end; read the same types, in the order written');
}

/** Refuses an argument that is not a whole number from `min` to `max`. */
export function checkInteger(name: string, value: number, min = 0, max = Number.MAX_SAFE_INTEGER): void {
  if (!(Number.isInteger(value) && value >= min && value <= max)) {
    fail('invalid-argument', `${name} must be an integer from ${min} to ${max}, got ${describe(value)}`);
  }
}
