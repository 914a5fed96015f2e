import Noise from 'noise-handshake';
import Cipher from 'noise-handshake/cipher.js';
import { expect, it } from 'vitest';
import { generateSecurityKeys } from './keys.ts';
import { noiseSecurity } from './noise-security.ts';
import { hear, plainLinks } from './testing/links.ts';

// The far end is written from docs/protocol/security.md, over noise-handshake and libsodium. It shares no code with ours.
it.each(['client', 'host'] as const)('as the %s, talks with an independent Noise implementation', async (end) => {
  const { network, links, secure } = await plainLinks();
  const far = links[end === 'client' ? 'host' : 'client'];
  const heard = hear(far);
  const noise = new Noise('XX', end === 'host');
  noise.initialise(Buffer.from('rallynet 1'));

  const next = async (pipe, type) => {
    await network.runUntil(() => heard[pipe].length > 0);
    const packet = Buffer.from(heard[pipe].shift());
    expect(packet[0]).toBe(type);
    return packet;
  };
  const cipherAt = (key, header) => {
    const cipher = new Cipher(key);
    cipher.setNonce(2 * header.readUIntLE(1, 5) + (header[0] === 0xf5 ? 1 : 0));
    return cipher;
  };
  const seal = (type, counter, text) => {
    const header = Buffer.alloc(6, type);
    header.writeUIntLE(counter, 1, 5);
    return Buffer.concat([header, cipherAt(noise.tx, header).encrypt(Buffer.from(text), header)]);
  };
  const open = (packet) => cipherAt(noise.rx, packet).decrypt(packet.subarray(6), packet.subarray(0, 6)).toString();

  const keys = generateSecurityKeys();
  const farKey = noise.s.publicKey.toString('hex');
  const securing = secure(end, noiseSecurity({ privateKey: keys.privateKey, remoteKey: farKey }));
  for (const type of [0xf0, 0xf1, 0xf2]) {
    if ((type === 0xf1) === (end === 'client')) far.datagrams.send(Uint8Array.of(type, ...noise.send()));
    else noise.recv((await next('datagrams', type)).subarray(1));
  }
  if (end === 'client') far.datagrams.send(seal(0xf3, 0, ''));
  else expect(open(await next('datagrams', 0xf3))).toBe('');
  const near = await network.run(securing);
  expect([near.remoteKey, noise.rs.toString('hex')]).toEqual([farKey, keys.publicKey]);

  const heardNear = hear(near);
  for (const [pipe, type] of Object.entries({ datagrams: 0xf4, ordered: 0xf5 })) {
    for (const text of ['one', 'two']) {
      near[pipe].send(Buffer.from(text));
      expect(open(await next(pipe, type))).toBe(text);
    }
    far[pipe].send(seal(type, 0x01020304, 'three'));
    await network.advance(100);
    expect(heardNear[pipe].map((data) => Buffer.from(data).toString())).toEqual(['three']);
  }
});
