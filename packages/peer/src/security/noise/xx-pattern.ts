import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { TAG_BYTES } from './cipher.ts';
import { KEY_BYTES, type KeyPair } from './keys.ts';
import { SymmetricState } from './symmetric-state.ts';

const PROTOCOL_NAME = 'Noise_XX_25519_ChaChaPoly_BLAKE2b';
const PROLOGUE = 'rallynet 1';

/** What a finished handshake yields. */
export interface SessionKeys {
  sendKey: Uint8Array;
  receiveKey: Uint8Array;
  remoteKey: Uint8Array;
}

/** A message to send, and how to read its answer. `read` throws for a bad answer, and can then be called again. */
export interface Step<Result> {
  message: Uint8Array;
  read(answer: Uint8Array): Result;
}

/** Absorbs the first message, `-> e`, which both ends do alike. */
function begin(initiatorEphemeralKey: Uint8Array): SymmetricState {
  const state = SymmetricState.named(PROTOCOL_NAME);
  state.mixHash(utf8ToBytes(PROLOGUE));
  state.mixHash(initiatorEphemeralKey);
  state.encryptAndHash(new Uint8Array(0));
  return state;
}

/** The end of the second message, `s, es`, and the whole of the third, `s, se`, with an empty payload. */
function proveIdentity(state: SymmetricState, identity: KeyPair, remoteEphemeralKey: Uint8Array): Uint8Array {
  const sealedKey = state.encryptAndHash(identity.publicKey);
  state.mixSharedSecret(identity, remoteEphemeralKey);
  return concatBytes(sealedKey, state.encryptAndHash(new Uint8Array(0)));
}

/** Returns the long-term key that `proof` shows its sender to hold. */
function verifyIdentity(state: SymmetricState, ephemeral: KeyPair, proof: Uint8Array): Uint8Array {
  const remoteKey = state.decryptAndHash(proof.subarray(0, KEY_BYTES + TAG_BYTES));
  state.mixSharedSecret(ephemeral, remoteKey);
  state.decryptAndHash(proof.subarray(KEY_BYTES + TAG_BYTES));
  return remoteKey;
}

/** The dialler's side: writes the first message, and turns the second into the third. */
export function initiate(identity: KeyPair, ephemeral: KeyPair): Step<{ message: Uint8Array; keys: SessionKeys }> {
  return {
    message: ephemeral.publicKey,
    read: (answer) => {
      const state = begin(ephemeral.publicKey);
      const remoteEphemeralKey = answer.subarray(0, KEY_BYTES);
      state.mixHash(remoteEphemeralKey);
      state.mixSharedSecret(ephemeral, remoteEphemeralKey);
      const remoteKey = verifyIdentity(state, ephemeral, answer.subarray(KEY_BYTES));
      const message = proveIdentity(state, identity, remoteEphemeralKey);
      const [sendKey, receiveKey] = state.split();
      return { message, keys: { sendKey, receiveKey, remoteKey } };
    },
  };
}

/** The other side: turns the first message into the second, and reads the third. Throws for a bad first message. */
export function respond(identity: KeyPair, ephemeral: KeyPair, first: Uint8Array): Step<SessionKeys> {
  const waiting = begin(first);
  waiting.mixHash(ephemeral.publicKey);
  waiting.mixSharedSecret(ephemeral, first);
  return {
    message: concatBytes(ephemeral.publicKey, proveIdentity(waiting, identity, first)),
    read: (answer) => {
      const state = waiting.copy();
      const remoteKey = verifyIdentity(state, ephemeral, answer);
      const [receiveKey, sendKey] = state.split();
      return { sendKey, receiveKey, remoteKey };
    },
  };
}
