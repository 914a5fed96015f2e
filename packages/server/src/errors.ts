import { RallynetError, type RefusalCode } from '@rallynet/transport/protocol';

/** What starting a server can fail with. */
export type ServerErrorCode = 'invalid-argument' | 'listen-failed' | 'redis-unreachable';

export function serverError(code: ServerErrorCode, message: string, cause?: unknown): RallynetError<ServerErrorCode> {
  return new RallynetError(code, message, { cause });
}

/** Thrown to turn one client away. The client gets its code and message. */
export type Refusal = RallynetError<RefusalCode>;

export function refusal(code: RefusalCode, message: string): Refusal {
  return new RallynetError(code, message);
}

export function isRefusal(error: unknown): error is Refusal {
  return error instanceof RallynetError;
}

/** A hook may reject with a plain object, as some database clients do. Its other fields could hold secrets. */
export function describeError(error: unknown): string {
  if (typeof error !== 'object' || !error) return String(error);
  const { message, code, name } = error as Record<string, unknown>;
  // A failed connection to a name with several addresses has a code but no message.
  const reason = [message, code, name].find((each) => each && typeof each !== 'object');
  return String(reason ?? 'an object with no message');
}
