import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';

/** Shows knowledge of a password for one challenge, without giving the password or being good for another. */
export function prove(password: string | Uint8Array, nonce: Uint8Array): Uint8Array {
  return hmac(sha256, sha256(typeof password === 'string' ? new TextEncoder().encode(password) : password), nonce);
}
