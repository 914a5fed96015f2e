import { x25519 } from '@noble/curves/ed25519.js';
import { bytesToHex, hexToBytes, randomBytes } from '@noble/hashes/utils.js';
import { securityError } from './errors.ts';

export const KEY_BYTES = 32;

export interface KeyPair {
  readonly privateKey: Uint8Array;
  readonly publicKey: Uint8Array;
}

/** A long-term X25519 key pair, each key as 64 hexadecimal digits. */
export interface SecurityKeys {
  /** Ship it with the game, as the clients' `remoteKey`. */
  publicKey: string;
  /** Keep it secret, on the host alone. */
  privateKey: string;
}

export function keyPairOf(privateKey: Uint8Array): KeyPair {
  return { privateKey, publicKey: x25519.getPublicKey(privateKey) };
}

/** The message never quotes `text`, which may be a secret. */
export function parseKey(name: string, text: unknown): Uint8Array {
  if (typeof text === 'string' && /^[\da-f]{64}$/i.test(text)) return hexToBytes(text);
  throw securityError('invalid-argument', `${name} must be 64 hexadecimal digits, from generateSecurityKeys().`);
}

/** Makes a key pair for `noiseSecurity`. Do it once and store the result, so that clients can pin the public key. */
export function generateSecurityKeys(): SecurityKeys {
  const { publicKey, privateKey } = keyPairOf(randomBytes(KEY_BYTES));
  return { publicKey: bytesToHex(publicKey), privateKey: bytesToHex(privateKey) };
}
