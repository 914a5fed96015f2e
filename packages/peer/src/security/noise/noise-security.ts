import { bytesToHex } from '@noble/hashes/utils.js';
import type { Security } from '../security.ts';
import { securityError } from './errors.ts';
import { Handshake } from './handshake.ts';
import { KEY_BYTES, keyPairOf, parseKey } from './keys.ts';

/** Who we are, and whom we trust. With no `remoteKey` or `acceptKey`, traffic is secret but the remote may be anyone. */
export interface NoiseSecurityOptions {
  /** Our long-term key, from `generateSecurityKeys`. The default is a fresh one. */
  privateKey?: string;
  /** The public key that whoever we dial must hold. List several while a host moves to a new key. */
  remoteKey?: string | readonly string[];
  /** Asked about every remote, whichever end dialled. Anything but `true` refuses it. */
  acceptKey?(publicKey: string, address: string): boolean;
}

/** Encryption for `Peer.initializeSecurity`: a Noise XX handshake, then ChaCha20-Poly1305 with replay protection. */
export function noiseSecurity(options: NoiseSecurityOptions = {}): Security {
  // A misspelt name, or a key read from an unset variable, must not quietly turn the pin off.
  const { privateKey, remoteKey, acceptKey, ...others } = options;
  const [unknown] = Object.keys(others).filter((name) => name !== 'publicKey' || !('privateKey' in options));
  if (unknown)
    throw securityError('invalid-argument', `Unknown option ${unknown}. Use privateKey, remoteKey, acceptKey.`);
  if ('acceptKey' in options && typeof acceptKey !== 'function') {
    throw securityError('invalid-argument', 'acceptKey must be a function.');
  }
  const pins =
    'remoteKey' in options ? [remoteKey].flat().map((key) => bytesToHex(parseKey('remoteKey', key))) : undefined;
  let identity = 'privateKey' in options ? keyPairOf(parseKey('privateKey', privateKey)) : undefined;

  return {
    secure: (link, { dialled, timeoutMs, transport }) =>
      new Promise((resolve, reject) => {
        identity ??= keyPairOf(transport.randomBytes(KEY_BYTES));
        const trusts = (key: string): boolean =>
          (!dialled || !pins || pins.includes(key)) && (!acceptKey || acceptKey(key, link.remoteAddress) === true);
        link.listen(new Handshake({ link, transport, identity, dialled, timeoutMs, trusts, resolve, reject }));
      }),
  };
}
