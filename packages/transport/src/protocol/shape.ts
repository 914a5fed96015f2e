/** Says whether untrusted JSON has some form. */
export type Check = (value: unknown) => boolean;

export const isBoolean: Check = (value) => typeof value === 'boolean';

export const isCount: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;

/** An id fits a relay frame's header: 1 to 64 printable ASCII characters. */
export const isId: Check = (value) => typeof value === 'string' && /^[ -~]{1,64}$/.test(value);

export function text(maxLength: number): Check {
  return (value) => typeof value === 'string' && value.length <= maxLength;
}

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function listOf(check: Check, maxLength: number): Check {
  return (value) => Array.isArray(value) && value.length <= maxLength && value.every(check);
}

/** Checks an object's fields or an array's items. Any others are let through, so that the protocol can grow. */
export function shape(checks: Record<string, Check> | Check[]): Check {
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(checks).every(([key, check]) => check((value as Record<string, unknown>)[key]));
}
