import { RallynetError } from './error.ts';

/** The `code` of each error that a bit stream or one of its types throws. */
export type BitStreamErrorCode =
  'end-of-stream' | 'invalid-argument' | 'invalid-data' | 'invalid-value' | 'stream-not-empty' | 'stream-too-large';

/** Characters of a wrong choice that a message repeats. */
const MAX_QUOTED_LENGTH = 64;

/** `createError`, narrowed to one package's codes. */
export type ErrorFactory<Code extends string> = (code: Code, message: string, cause?: unknown) => RallynetError<Code>;

/** Makes an error, which has a `cause` only if one is given. */
export function createError<Code extends string>(code: Code, message: string, cause?: unknown): RallynetError<Code> {
  return new RallynetError(code, message, cause === undefined ? undefined : { cause });
}

/** `demandThat`, narrowed to one package's codes. */
export type Demand<Code extends string> = (condition: unknown, message: string, code?: Code) => asserts condition;

/** Throws unless `condition` holds. */
export function demandThat(condition: unknown, message: string, code = 'invalid-argument'): asserts condition {
  if (!condition) throw createError(code, message);
}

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

/** Returns an argument that is a whole number from `min` to `max`, and refuses any other. */
export function checkInteger(name: string, value: number, min = 0, max = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  fail('invalid-argument', `${name} must be an integer from ${min} to ${max}, got ${describe(value)}`);
}

/** Returns an argument that is a number from `min` to `max`, and refuses any other. */
export function checkNumber(name: string, value: number, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  fail('invalid-argument', `${name} must be a number from ${min} to ${max}, got ${describe(value)}`);
}

/** Returns the index of an argument among its choices, and refuses one that is not there. */
export function checkOneOf(name: string, value: unknown, choices: readonly unknown[]): number {
  const index = choices.indexOf(value);
  if (index >= 0) return index;
  const given = typeof value === 'string' ? value.slice(0, MAX_QUOTED_LENGTH) : describe(value);
  fail('invalid-argument', `${name} must be one of ${choices.join(', ')}, got ${given}`);
}

/**
 * Refuses options that are not an object, or that have a name which is not listed: a slip would silently give a default.
 * It does not compile unless the list is complete.
 */
export function checkOptionNames<Options, Name extends keyof Options>(
  options: Options,
  names: keyof Options extends Name ? readonly Name[] : never,
): void {
  demandThat(
    typeof options === 'object' && options,
    `Options must be an object of ${names.join(', ')}, got ${describe(options)}`,
  );
  for (const name in options) checkOneOf('An option', name, names);
}
