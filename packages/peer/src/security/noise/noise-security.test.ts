import { describe, expect, it, vi } from 'vitest';
import { MAX_HELD_MESSAGES } from './encrypted-link.ts';
import { MAX_ATTEMPTS } from './handshake.ts';
import { generateSecurityKeys } from './keys.ts';
import { noiseSecurity } from './noise-security.ts';
import { hear, outcomeOf, plainLinks, TIMEOUT_MS, tap } from './testing/links.ts';
import { CONFIRM, FIRST, ORDERED, SECOND, THIRD } from './wire.ts';

const [hostKeys, clientKeys, otherKeys] = [1, 2, 3].map(generateSecurityKeys);
const SECRET = new TextEncoder().encode('the treasure is under the oak');

describe('the Noise handshake', () => {
  it('takes two round trips and 217 bytes, and tells each end the other’s key', async () => {
    const { network, secureBoth } = await plainLinks();
    const startMs = network.clock.now();
    const { client, host } = await secureBoth(
      noiseSecurity({ ...clientKeys, remoteKey: [otherKeys.publicKey, hostKeys.publicKey.toUpperCase()] }),
      noiseSecurity({ privateKey: hostKeys.privateKey, remoteKey: otherKeys.publicKey }),
    );
    expect([client.remoteKey, host.remoteKey]).toEqual([hostKeys.publicKey, clientKeys.publicKey]);
    expect(network.clock.now() - startMs).toBe(40);
    await network.advance(2 * TIMEOUT_MS);
    expect(network.bytesSent('client') + network.bytesSent('host')).toBe(217);
  });

  it('survives loss, duplication and reordering', async () => {
    for (let seed = 1; seed <= 30; seed++) {
      const { outcomes } = await plainLinks({ seed, latencyMs: 150, jitterMs: 150, loss: 0.3, duplicate: 0.3 });
      expect(await outcomes()).toEqual(['secured', 'secured']);
    }
  });

  it.each([FIRST, SECOND, THIRD, CONFIRM])('survives one damaged packet of type %i', async (type) => {
    const { network, outcomes } = await plainLinks();
    let damaged = 0;
    network.intercept((data) => {
      if (data[0] === type && damaged++ === 0) data[10] ^= 1;
      return data;
    });
    expect(await outcomes()).toEqual(['secured', 'secured']);
    expect(damaged).toBeGreaterThan(0);
  });

  it.each(['datagrams', 'ordered'])('takes data on the %s pipe for a lost confirmation', async (pipe) => {
    const { network, secure } = await plainLinks();
    network.intercept((data) => (data[0] === CONFIRM ? undefined : data));
    secure('host').then((host) => host[pipe].send(SECRET));
    const heard = hear(await network.run(secure('client')));
    await network.advance(0);
    expect(heard[pipe]).toEqual([SECRET]);
  });

  it('does not take a forged message on the ordered pipe for a lost confirmation', async () => {
    const { network, links, outcomes } = await plainLinks();
    network.intercept((data) => {
      if (data[0] !== CONFIRM) return data;
      links.host.ordered?.send(Uint8Array.of(ORDERED, ...data.subarray(1)));
      return undefined;
    });
    expect(await outcomes()).toEqual(['no-answer', 'secured']);
  });

  it('refuses a host with another key, without naming itself to it', async () => {
    const { links, outcomes } = await plainLinks();
    const sent = tap(links.client);
    const pinned = noiseSecurity({ remoteKey: hostKeys.publicKey });
    expect(await outcomes(pinned, noiseSecurity(otherKeys))).toEqual(['untrusted-key', 'key-refused']);
    expect(sent.map(([type]) => type)).not.toContain(THIRD);
  });

  it.each([
    ['accepts', (key, address) => key === clientKeys.publicKey && address === 'client', ['secured', 'secured']],
    ['refuses', () => false, ['key-refused', 'untrusted-key']],
    ['is async', async () => false, ['key-refused', 'untrusted-key']],
    ['throws', () => JSON.parse('{'), ['key-refused', 'untrusted-key']],
  ])('obeys an acceptKey that %s', async (_name, acceptKey, expected) => {
    const { outcomes } = await plainLinks();
    expect(await outcomes(noiseSecurity(clientKeys), noiseSecurity({ acceptKey }))).toEqual(expected);
  });

  it.each(['client', 'host'] as const)('tells the %s when the other end is not secured', async (end) => {
    const { network, links, secure } = await plainLinks();
    const plain = links[end === 'client' ? 'host' : 'client'];
    const heard = hear(plain);
    plain.datagrams.send(Uint8Array.of(1, 2, 3));
    expect(await network.run(outcomeOf(secure(end)))).toBe('security-mismatch');
    await network.advance(100);
    expect(heard.datagrams.at(-1)).toEqual(Uint8Array.of(0xff));
    expect(heard.events).toEqual(['close']);
  });

  it('gives up on silence in time, and at once on a closed link', async () => {
    const silent = await plainLinks();
    const startMs = silent.network.clock.now();
    expect(await silent.network.run(outcomeOf(silent.secure('client')))).toBe('no-answer');
    expect(silent.network.clock.now() - startMs).toBe(TIMEOUT_MS);
    expect(await silent.network.run(outcomeOf(silent.secure('host')))).toBe('security-failed');
  });

  it.each([
    [MAX_ATTEMPTS - 2, 'secured'],
    [MAX_ATTEMPTS - 1, 'security-failed'],
  ])('after %i first messages with a key of low order, ends as %s', async (count, outcome) => {
    const { network, links, outcomes } = await plainLinks();
    const sent = tap(links.host);
    for (let index = 0; index < count; index++) {
      network.inject('client', 'host', Uint8Array.of(FIRST, ...new Uint8Array(32)));
    }
    expect(await outcomes()).toEqual([outcome, outcome]);
    expect(sent.filter(([type]) => type === SECOND)).toHaveLength(1);
  });

  it('never confirms as the dialler, so that two ends cannot be set echoing', async () => {
    const { network, links, outcomes } = await plainLinks();
    const sent = tap(links.client);
    network.intercept((data) => {
      if (data[0] === THIRD) network.inject('host', 'client', data);
      return data;
    });
    expect(await outcomes()).toEqual(['secured', 'secured']);
    expect(sent.map(([type]) => type)).toEqual([FIRST, THIRD]);
  });

  it('cannot be replayed to the same host', async () => {
    const security = noiseSecurity(hostKeys);
    const original = await plainLinks({ seed: 1 });
    const sent = tap(original.links.client);
    await original.secureBoth(undefined, security);
    const { network, secure } = await plainLinks({ seed: 2 });
    for (const packet of sent) network.inject('client', 'host', packet);
    expect(await network.run(outcomeOf(secure('host', security)))).toBe('no-answer');
  });

  it.each([
    { remoteKey: undefined },
    { remoteKey: 'abc' },
    { remoteKey: [hostKeys.publicKey, 5] },
    { remotekey: hostKeys.publicKey },
    { publicKey: hostKeys.publicKey },
    { ...clientKeys, remotekey: hostKeys.publicKey },
    { privateKey: undefined },
    { privateKey: `${hostKeys.privateKey}0` },
    { acceptKey: true },
  ])('refuses bad options %#, and quotes no secret', (options) => {
    expect(() => noiseSecurity(options)).toThrow(
      expect.objectContaining({ code: 'invalid-argument', message: expect.not.stringContaining(hostKeys.privateKey) }),
    );
  });
});

describe('a secured link', () => {
  it.each(['datagrams', 'ordered'])('hides its %s, and takes each once, across a change of path', async (pipe) => {
    const { network, links, secureBoth } = await plainLinks();
    const { client, host } = await secureBoth();
    const [sent, atHost, atClient] = [tap(links.client), hear(host), hear(client)];
    const largest = new Uint8Array(client[pipe].maxBytes).fill(3);
    for (const message of [SECRET, SECRET, new Uint8Array(0), largest]) client[pipe].send(message);
    await network.advance(100);
    const captured = sent.splice(0);
    expect(captured[3]).toHaveLength(links.client[pipe].maxBytes);
    expect(Buffer.concat(captured).includes('treasure')).toBe(false);
    expect(captured[0].subarray(6)).not.toEqual(captured[1].subarray(6));

    network.changePath('client', 'host', 'relay');
    for (const packet of captured.slice(0, 3)) {
      for (const link of [links.client, links.host]) for (const way of [link.datagrams, link.ordered]) way.send(packet);
    }
    client.close();
    await network.advance(100);
    expect(host.path).toBe('relay');
    const nothing = { datagrams: [], ordered: [] };
    expect(atHost).toEqual({
      ...nothing,
      [pipe]: [SECRET, SECRET, new Uint8Array(0), largest],
      events: ['path', 'close'],
    });
    expect(atClient).toMatchObject(nothing);
  });

  it('passes on "not now", and has an ordered pipe only where the medium does', async () => {
    const { network, secureBoth } = await plainLinks({ bytesPerSecond: 10_000 });
    const { client } = await secureBoth();
    const heard = hear(client);
    for (let count = 0; count < 3; count++) client.datagrams.send(new Uint8Array(1000));
    expect(client.datagrams.canSend()).toBe(false);
    await network.advance(1000);
    expect(heard.events).toEqual(['ready']);
    const overUdp = await (await plainLinks({ medium: 'udp' })).secureBoth();
    expect([overUdp.client.ordered, overUdp.client.pacesItself]).toEqual([undefined, false]);
  });

  it('asks the link beneath it for a repair', async () => {
    const { links, secureBoth } = await plainLinks();
    links.client.repair = vi.fn();
    (await secureBoth()).client.repair?.();
    expect(links.client.repair).toHaveBeenCalledOnce();
  });

  it('hands over none of its early messages once it is closed', async () => {
    const { network, secureBoth } = await plainLinks();
    const { client, host } = await secureBoth();
    client.datagrams.send(SECRET);
    await network.advance(100);
    const heard = hear(host);
    host.close();
    await network.advance(100);
    expect(heard.datagrams).toEqual([]);
  });

  it('holds early messages up to a limit', async () => {
    const { network, secureBoth } = await plainLinks();
    const { client, host } = await secureBoth();
    for (let count = 0; count <= MAX_HELD_MESSAGES; count++) client.datagrams.send(SECRET);
    await network.advance(100);
    const heard = hear(host);
    await network.advance(0);
    expect(heard.datagrams).toHaveLength(MAX_HELD_MESSAGES);
  });
});
