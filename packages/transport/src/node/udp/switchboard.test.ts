import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../simulator/random.ts';
import { COOKIE_PERIOD_MS } from './cookies.ts';
import { MAX_INCOMING_LINKS } from './switchboard.ts';
import { at, MockInternet } from './testing/mock-internet.ts';
import { record } from './testing/recorders.ts';
import { MAX_HELD_DATAGRAMS } from './udp-link.ts';
import { ACCEPT, CHALLENGE, CLOSE, COOKIE, DATA, encodeControl, HELLO, OPEN, REFUSE, RESPONSE } from './wire.ts';

const MESSAGE = new Uint8Array(20).fill(7);

describe('the UDP handshake', () => {
  it('takes two round trips of 64-byte packets, and tells each end its external address', async () => {
    const net = new MockInternet();
    const { dialled, accepted } = await net.linkedPair();
    expect(net.sent.map(({ bytes }) => [bytes[0], bytes.length])).toEqual(
      [HELLO, COOKIE, OPEN, ACCEPT].map((type) => [type, 64]),
    );
    expect(net.time.clock.now()).toBe(40);
    expect(dialled).toMatchObject({ remoteAddress: '127.0.0.1:1000', externalAddress: '127.0.0.2:1000' });
    expect(accepted).toMatchObject({ remoteAddress: '127.0.0.2:1000', externalAddress: '127.0.0.1:1000' });
  });

  it('opens exactly one link through loss, duplication and reordering', async () => {
    for (let seed = 0; seed < 100; seed++) {
      const net = new MockInternet();
      const random = seededRandom(seed, 'udp');
      net.delaysMs = () => (random() < 0.3 ? [] : [random() * 400, random() * 400]);
      const { server } = await net.linkedPair();
      await net.time.advance(2000);
      expect(server.listener.links).toHaveLength(1);
    }
  });

  it('opens one link when a name has two addresses that both answer', async () => {
    const net = new MockInternet();
    const [first, second, client] = [net.host(at(1)), net.host(at(2)), net.host(at(3))];
    await net.time.run(client.board.dial('name:1000', [at(9), at(1), at(2)], 1000));
    await net.time.advance(1000);
    expect(first.listener.links.length + second.listener.links.length).toBe(1);
  });

  it('opens nothing for a cookie from another address, and answers with no more than it got', async () => {
    const net = new MockInternet();
    const { server } = await net.linkedPair();
    const open = net.last((type) => type === OPEN);
    for (const from of [at(3), at(2, 1001)]) {
      net.deliver({ ...open, from });
      net.deliver({ ...open, from, bytes: open.bytes.subarray(0, 63) });
      await net.time.advance(5000);
      expect(net.sentTo(from).map(({ bytes }) => [bytes[0], bytes.length])).toEqual([[COOKIE, 64]]);
    }
    expect(server.listener.links).toHaveLength(1);
  });

  it.each([
    [2 * COOKIE_PERIOD_MS - 100, ACCEPT],
    [2 * COOKIE_PERIOD_MS, COOKIE],
  ])('answers a cookie that is %i ms old with packet type %i', async (ageMs, reply) => {
    const net = new MockInternet();
    const { accepted } = await net.linkedPair();
    const open = net.last((type) => type === OPEN);
    accepted.close();
    await net.time.advance(ageMs);
    net.deliver(open);
    expect(net.sent.at(-1)?.bytes[0]).toBe(reply);
  });

  it('gets a fresh cookie when its own expires during an outage', async () => {
    const net = new MockInternet();
    const server = net.host(at(1));
    net.delaysMs = ({ bytes }) => (bytes[0] === OPEN && net.time.clock.now() < 3 * COOKIE_PERIOD_MS ? [] : [10]);
    await net.dial(net.host(at(2)), at(1), 60_000);
    expect(server.listener.links).toHaveLength(1);
  });

  it.each([
    ['an OPEN whose link id has its top bit clear', OPEN, 26],
    ['an ACCEPT likewise', ACCEPT, 26],
    ['an ACCEPT with another secret', ACCEPT, 30],
  ])('ignores %s', async (_, type, offset) => {
    const net = new MockInternet();
    const server = net.host(at(1));
    net.delaysMs = ({ bytes }) => {
      if (bytes[0] === type) bytes[offset] ^= 0x80;
      return [10];
    };
    await expect(net.dial(net.host(at(2)), at(1), 1000)).rejects.toMatchObject({ code: 'no-answer' });
    expect(server.listener.links).toHaveLength(type === OPEN ? 0 : 1);
  });

  it('refuses another protocol version', async () => {
    const net = new MockInternet();
    net.host(at(1));
    net.delaysMs = ({ bytes }) => {
      if (bytes[0] !== REFUSE) bytes[1]++;
      return [10];
    };
    await expect(net.dial(net.host(at(2)), at(1))).rejects.toMatchObject({ code: 'protocol-version' });
  });

  it('refuses the link past its limit, until one closes', async () => {
    const net = new MockInternet();
    const [server, client] = [net.host(at(1)), net.host(at(2))];
    const dials = Array.from({ length: MAX_INCOMING_LINKS }, () => client.board.dial('server', [at(1)], 1000));
    await net.time.run(Promise.all(dials));
    await expect(net.dial(client, at(1))).rejects.toMatchObject({ code: 'full' });
    server.listener.links[0].close();
    await net.dial(client, at(1));
    expect(server.listener.links).toHaveLength(MAX_INCOMING_LINKS + 1);
  });

  it('takes an answer from another address only if migration is allowed', async () => {
    const net = new MockInternet();
    const [server, client] = [net.host(at(1)), net.host(at(2))];
    net.hosts.push({ endpoint: at(9), board: server.board });
    await expect(net.dial(client, at(9))).rejects.toMatchObject({
      code: 'no-answer',
      message: expect.stringContaining('127.0.0.1:1000 answered instead'),
    });
    client.listener.migration = true;
    expect((await net.dial(client, at(9))).remoteAddress).toBe('127.0.0.1:1000');
  });

  it('sends an address that it did not dial one packet for each that it got', async () => {
    const net = new MockInternet();
    const [server, client] = [net.host(at(1)), net.host(at(2))];
    client.listener.migration = true;
    net.delaysMs = () => [];
    const dialling = client.board.dial('server', [at(1)], 5000);
    await net.time.advance(1);
    server.board.receive(net.sent[0].bytes, at(2));
    net.deliver({ ...net.last((type) => type === COOKIE), from: at(3) });
    await expect(net.time.run(dialling)).rejects.toMatchObject({ code: 'no-answer' });
    expect(net.sentTo(at(3))).toHaveLength(1);
  });
});

describe('a UDP link', () => {
  it.each(['client', 'server'] as const)('follows the %s to a new address', async (mover) => {
    const net = new MockInternet();
    const pair = await net.linkedPair();
    const [moving, still, heard] =
      mover === 'client' ? [pair.dialled, pair.accepted, pair.atServer] : [pair.accepted, pair.dialled, pair.atClient];
    const { remoteAddress } = still;
    pair[mover].endpoint = at(5, 2000);
    moving.datagrams.send(MESSAGE);
    await net.time.advance(100);
    moving.datagrams.send(Uint8Array.of(1));
    await net.time.advance(100);
    expect(heard).toEqual({ datagrams: [Uint8Array.of(1)], pathChanges: 1, closes: 0 });
    expect(still).toMatchObject({ remoteAddress, networkAddress: '127.0.0.5:2000' });
  });

  it('stays put for a stranger who copies its packets and can receive the challenge', async () => {
    const net = new MockInternet();
    const { dialled, accepted, atServer } = await net.linkedPair();
    dialled.datagrams.send(MESSAGE);
    const data = net.last((type) => type >= DATA);
    net.deliver({ ...data, from: at(3) });
    const challenge = net.last((type) => type === CHALLENGE);
    for (const type of [RESPONSE, CLOSE]) {
      const bytes = encodeControl(type, data.bytes.readUInt32BE(), challenge.bytes.subarray(5));
      net.deliver({ bytes, from: at(3), to: at(1) });
    }
    // The true remote must not solve the challenge for the stranger, nor move the link by solving it.
    net.deliver({ ...challenge, from: at(3), to: at(2) });
    net.deliver({ ...challenge, to: at(2) });
    await net.time.advance(100);
    expect(net.sentTo(at(3))).toEqual([challenge]);
    expect(accepted.networkAddress).toBe('127.0.0.2:1000');
    expect(atServer).toEqual({ datagrams: [MESSAGE], pathChanges: 0, closes: 0 });
  });

  it('cannot be moved back by replaying an old response', async () => {
    const net = new MockInternet();
    const { client, dialled, accepted } = await net.linkedPair();
    for (const endpoint of [at(5), at(6)]) {
      client.endpoint = endpoint;
      dialled.datagrams.send(MESSAGE);
      await net.time.advance(100);
    }
    const responses = net.sent.filter(({ bytes }) => bytes[0] === RESPONSE);
    expect(responses).toHaveLength(2);
    net.deliver(responses[0]);
    expect(accepted.networkAddress).toBe('127.0.0.6:1000');
  });

  it('never sends a new address more than it got from there', async () => {
    const net = new MockInternet();
    const { dialled } = await net.linkedPair();
    dialled.datagrams.send(new Uint8Array(0));
    const data = net.last((type) => type >= DATA);
    for (let count = 1; count <= 20; count++) {
      net.deliver({ ...data, from: at(3) });
      await net.time.advance(200);
      expect(net.sentTo(at(3))).toHaveLength(Math.floor(count / 4));
    }
  });

  it('hands over none of its early datagrams once it is closed', async () => {
    const net = new MockInternet();
    const server = net.host(at(1));
    (await net.dial(net.host(at(2)), at(1))).datagrams.send(MESSAGE);
    await net.time.advance(100);
    const [accepted] = server.listener.links;
    const heard = record(accepted);
    accepted.close();
    await net.time.advance(100);
    expect(heard.datagrams).toEqual([]);
  });

  it('holds early datagrams up to a limit, and tells of a close after them', async () => {
    const net = new MockInternet();
    const server = net.host(at(1));
    const dialled = await net.dial(net.host(at(2)), at(1));
    for (let count = 0; count <= MAX_HELD_DATAGRAMS; count++) dialled.datagrams.send(MESSAGE);
    dialled.close();
    await net.time.advance(100);
    const heard = record(server.listener.links[0]);
    expect(heard.datagrams).toHaveLength(0);
    await net.time.advance(0);
    expect(heard.datagrams).toHaveLength(MAX_HELD_DATAGRAMS);
    expect(heard.closes).toBe(1);
  });
});
