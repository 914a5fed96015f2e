import { createHash, timingSafeEqual } from 'node:crypto';
import { isId, type JoinRequest } from '@rallynet/transport/protocol';
import type { Config } from '../config/config.ts';
import type { AuthRequest, AuthResult } from '../config/options.ts';
import { describeError, refusal } from '../errors.ts';

/** Who a joining client is. */
export interface Identity {
  id: string;
  /** A hash of the resume token. Only a client that brings the same token gets the same seat back. */
  proof: string;
  dedicated: boolean;
  /** Whether the hook or the host key stands behind the id. */
  isVouched: boolean;
}

/** SHA-256 of some texts, in base64url. */
export function digest(...parts: string[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
}

/** Ids of this form are hashes of a token, so nobody may claim one. */
export function isDerivedId(id: string): boolean {
  return /^_[\w-]{16}$/.test(id);
}

/** An empty list of rows or a `Response` is an object too, and must not pass for a yes. */
function isGrant(result: AuthResult): result is Exclude<AuthResult, boolean> {
  if (typeof result !== 'object' || !result) return false;
  const prototype: unknown = Object.getPrototypeOf(result);
  return prototype === null || Object.getPrototypeOf(prototype) === null || 'id' in result || 'dedicated' in result;
}

/** Asks the hook, if there is one. Throws a refusal unless it says yes. */
export async function authorize(config: Config, request: AuthRequest): Promise<Exclude<AuthResult, boolean>> {
  let result: AuthResult = true;
  try {
    if (config.authenticate) result = await config.authenticate(request);
    if (typeof result === 'object' && result?.id !== undefined && (!isId(result.id) || isDerivedId(result.id))) {
      throw new Error('The id must be 1 to 64 printable ASCII characters, and not "_" with 16 more.');
    }
  } catch (error) {
    config.log('error', 'authenticate-failed', { message: describeError(error) });
    throw refusal('server-busy', 'The server could not check who you are. Try again later.');
  }
  if (result === true) return {};
  if (isGrant(result)) return result;
  throw refusal('unauthorized', 'The server refused this client. Check the auth option.');
}

/** Needs no secret of the server's, so an id outlasts a restart. */
export function identify(config: Config, request: JoinRequest, grant: Exclude<AuthResult, boolean>): Identity {
  const hasKey = request.hostKey !== undefined;
  if (hasKey && !(config.hostKey && isSameSecret(config.hostKey, request.hostKey as string))) {
    throw refusal('unauthorized', 'The host key is wrong. Start the server with the same --host-key.');
  }
  const proof = digest('token', request.token);
  const dedicated = hasKey || grant.dedicated === true;
  const id = grant.id ?? request.id ?? `_${proof.slice(0, 16)}`;
  return { id, proof, dedicated, isVouched: dedicated || grant.id !== undefined };
}

function isSameSecret(a: string, b: string): boolean {
  return timingSafeEqual(Buffer.from(digest(a)), Buffer.from(digest(b)));
}
