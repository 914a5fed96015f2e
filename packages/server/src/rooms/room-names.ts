import { randomBytes } from 'node:crypto';
import type { Check, JoinRequest } from '@rallynet/transport/protocol';

/** Crockford's base 32, which leaves out the letters that pass for digits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const JOIN_CODE_LENGTH = 6;
/** '#' and ten characters. */
export const POOL_SUFFIX_LENGTH = 11;

function randomText(length: number): string {
  return Array.from(randomBytes(length), (byte) => ALPHABET[byte % ALPHABET.length]).join('');
}

export const isJoinCode: Check = (value) =>
  typeof value === 'string' && value.length === JOIN_CODE_LENGTH && [...value].every((each) => ALPHABET.includes(each));

export function randomJoinCode(): string {
  return randomText(JOIN_CODE_LENGTH);
}

/** Forgives what people do when they copy a code: lower case, spaces, dashes, and O, I or L for a digit. */
export function normalizeJoinCode(typed: string): string {
  return typed.toUpperCase().replace(/[\s-]/g, '').replace(/O/g, '0').replace(/[IL]/g, '1');
}

export function randomPoolRoomName(pool: string): string {
  return `${pool}#${randomText(POOL_SUFFIX_LENGTH - 1)}`;
}

/** The pool that a room's name says it belongs to. */
export function poolOf(name: string): string | undefined {
  return /^(.+)#[\dA-HJKMNP-TV-Z]{10}$/s.exec(name)?.[1];
}

/** Whether a request's `room` is a pool. A code or a resume names one room. */
export function isQuickMatch({ quickMatch, joinCode, resume }: JoinRequest): boolean {
  return quickMatch === true && !resume && joinCode === undefined;
}

/** The code that a request joins by, if any. A resume goes by its room's name, whatever brought it there at first. */
export function joinCodeOf<Code>({ joinCode, resume }: { joinCode?: Code; resume?: unknown }): Code | undefined {
  return resume ? undefined : joinCode;
}
