import { x25519 } from '@noble/curves/ed25519.js';
import { blake2b } from '@noble/hashes/blake2.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { cipherFor } from './cipher.ts';
import { KEY_BYTES, type KeyPair } from './keys.ts';

const HASH_BYTES = 64;

/** The SymmetricState of the Noise specification, over X25519, ChaCha20-Poly1305 and BLAKE2b. */
export class SymmetricState {
  #chainingKey: Uint8Array;
  #hash: Uint8Array;
  #key: Uint8Array | undefined;
  #nonce = 0;

  static named(protocolName: string): SymmetricState {
    const padded = new Uint8Array(HASH_BYTES);
    padded.set(utf8ToBytes(protocolName));
    return new SymmetricState(padded, padded);
  }

  private constructor(chainingKey: Uint8Array, hash: Uint8Array) {
    this.#chainingKey = chainingKey;
    this.#hash = hash;
  }

  /** A message is tried on a copy, so that a bad one leaves the handshake as it was. */
  copy(): SymmetricState {
    const copy = new SymmetricState(this.#chainingKey, this.#hash);
    copy.#key = this.#key;
    copy.#nonce = this.#nonce;
    return copy;
  }

  mixHash(data: Uint8Array): void {
    this.#hash = blake2b(concatBytes(this.#hash, data));
  }

  /** Throws for a remote key of low order, which would make the secret a known one. */
  mixSharedSecret(local: KeyPair, remoteKey: Uint8Array): void {
    const [chainingKey, key] = this.#derive(x25519.getSharedSecret(local.privateKey, remoteKey));
    this.#chainingKey = chainingKey;
    this.#key = key.subarray(0, KEY_BYTES);
    this.#nonce = 0;
  }

  encryptAndHash(plaintext: Uint8Array): Uint8Array {
    const ciphertext = this.#key ? cipherFor(this.#key, this.#nonce++, this.#hash).encrypt(plaintext) : plaintext;
    this.mixHash(ciphertext);
    return ciphertext;
  }

  /** Throws unless `ciphertext` is authentic. */
  decryptAndHash(ciphertext: Uint8Array): Uint8Array {
    const plaintext = this.#key ? cipherFor(this.#key, this.#nonce++, this.#hash).decrypt(ciphertext) : ciphertext;
    this.mixHash(ciphertext);
    return plaintext;
  }

  /** The keys that the initiator and the responder send with. */
  split(): Uint8Array[] {
    return this.#derive(new Uint8Array(0)).map((output) => output.subarray(0, KEY_BYTES));
  }

  #derive(keyMaterial: Uint8Array): Uint8Array[] {
    const output = hkdf(blake2b, keyMaterial, this.#chainingKey, undefined, 2 * HASH_BYTES);
    return [output.subarray(0, HASH_BYTES), output.subarray(HASH_BYTES)];
  }
}
