import { createSocket, Socket } from 'node:dgram';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { udpTransport } from '../index.ts';
import { RecordingListener, record } from './testing/recorders.ts';

const PATIENCE_MS = 30_000;
const until = (check) => vi.waitFor(check, { timeout: PATIENCE_MS, interval: 5 });

async function opened(options) {
  const transport = udpTransport(options);
  const listener = new RecordingListener();
  onTestFinished(() => transport.close());
  await transport.open(listener);
  return { transport, listener, port: Number(transport.address.split(':').at(-1)) };
}

async function rawSocket() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  onTestFinished(() => void socket.close());
  await once(socket, 'listening');
  return socket;
}

describe.each(['127.0.0.1', '::1'])('udpTransport on %s', (host) => {
  it('carries datagrams up to its limit both ways, then the close', async () => {
    const [server, client] = [await opened({ host }), await opened({ host })];
    const dialled = await client.transport.dial(server.transport.address, PATIENCE_MS);
    const [accepted] = server.listener.links;
    const [atClient, atServer] = [record(dialled), record(accepted)];
    expect(dialled).toMatchObject({ pacesItself: false, externalAddress: client.transport.address });
    expect(accepted).toMatchObject({ remoteAddress: client.transport.address, path: 'direct' });
    expect(server.transport.localAddresses).toEqual([host]);

    accepted.datagrams.send(Uint8Array.of(1));
    await until(() => expect(atClient.datagrams).toStrictEqual([Uint8Array.of(1)]));
    const reused = new Uint8Array(1200).fill(5);
    dialled.datagrams.send(new Uint8Array(1201));
    dialled.datagrams.send(reused);
    reused.fill(0);
    client.transport.close();
    await until(() => expect(atServer.closes).toBe(1));
    expect(atServer.datagrams).toEqual([new Uint8Array(1200).fill(5)]);
    expect(atClient.closes).toBe(0);
  });

  it('carries offline messages of up to 512 bytes, and loses the rest quietly', async () => {
    const [server, client] = [await opened({ host }), await opened({ host })];
    client.transport.sendOffline('nonsense', Uint8Array.of(1));
    for (const length of [513, 512]) client.transport.sendOffline(server.transport.address, new Uint8Array(length));
    await until(() =>
      expect(server.listener.offline).toEqual([{ from: client.transport.address, data: new Uint8Array(512) }]),
    );
  });
});

describe('udpTransport', () => {
  it('serves IPv4 and IPv6 on one port by default, and shows IPv4 remotes as such', async () => {
    const [server, client] = [await opened({}), await opened(undefined)];
    await client.transport.dial(server.transport.address, PATIENCE_MS);
    await client.transport.dial(`[0:0::1]:${server.port}`, PATIENCE_MS);
    expect(server.listener.links.map((link) => link.remoteAddress)).toEqual([
      `127.0.0.1:${client.port}`,
      `[::1]:${client.port}`,
    ]);
    expect(server.transport.localAddresses).toEqual(expect.arrayContaining(['127.0.0.1', '::1']));
  });

  it('serves IPv4 alone on a machine with no IPv6', async () => {
    const bind = vi.spyOn(Socket.prototype, 'bind').mockImplementationOnce(function () {
      process.nextTick(() => this.emit('error', Object.assign(new Error(), { code: 'EAFNOSUPPORT' })));
      return this;
    });
    onTestFinished(() => bind.mockRestore());
    const [server, client] = [await opened({}), await opened({ host: '127.0.0.1' })];
    await server.transport.dial(client.transport.address, PATIENCE_MS);
    expect(client.listener.links[0].remoteAddress).toBe(server.transport.address);
    expect(server.transport.localAddresses.filter((ip) => ip.includes(':'))).toEqual([]);
  });

  it('does not settle for IPv4 alone when its port is in use on IPv6', async () => {
    const { port } = await opened({ host: '::1' });
    await expect(opened({ port })).rejects.toMatchObject({ code: 'address-in-use' });
  });

  it('reaches a host by name', async () => {
    const [server, client] = [await opened({ host: '127.0.0.1' }), await opened({})];
    const link = await client.transport.dial(`localhost:${server.port}`, PATIENCE_MS);
    expect(link.remoteAddress).toBe(server.transport.address);
    client.transport.sendOffline(`localhost:${server.port}`, Uint8Array.of(1));
    await until(() => expect(server.listener.offline).toHaveLength(1));
  });

  it('keeps a link when a NAT gives the client a new port', async () => {
    const [server, client] = [await opened({ host: '127.0.0.1' }), await opened({ host: '127.0.0.1' })];
    const [inside, before, after] = [await rawSocket(), await rawSocket(), await rawSocket()];
    let outside = before;
    inside.on('message', (packet) => outside.send(packet, server.port, '127.0.0.1'));
    for (const socket of [before, after]) {
      socket.on('message', (packet) => socket === outside && inside.send(packet, client.port, '127.0.0.1'));
    }
    const dialled = await client.transport.dial(`127.0.0.1:${inside.address().port}`, PATIENCE_MS);
    const [accepted] = server.listener.links;
    const [atClient, atServer] = [record(dialled), record(accepted)];
    expect(dialled.externalAddress).toBe(`127.0.0.1:${before.address().port}`);

    outside = after;
    await until(() => {
      for (const link of [dialled, accepted]) link.datagrams.send(new Uint8Array(20));
      expect(Math.min(atClient.datagrams.length, atServer.datagrams.length)).toBeGreaterThan(0);
    });
    expect(atServer.pathChanges).toBe(1);
    expect(accepted.networkAddress).toBe(`127.0.0.1:${after.address().port}`);
  });

  it('says why a dial failed', async () => {
    const { transport } = await opened({ host: '127.0.0.1' });
    const silent = `127.0.0.1:${(await rawSocket()).address().port}`;
    await expect(transport.dial(silent, 20)).rejects.toMatchObject({ code: 'no-answer' });
    await expect(transport.dial('7777', 20)).rejects.toMatchObject({ code: 'invalid-argument' });
    await expect(transport.dial('[::1]:7777', 20)).rejects.toMatchObject({ code: 'invalid-argument' });
    const pending = transport.dial(silent, PATIENCE_MS);
    transport.close();
    await expect(pending).rejects.toMatchObject({ code: 'closed' });
    await expect(transport.dial(silent, 20)).rejects.toMatchObject({ code: 'invalid-state' });
  });

  it('refuses a port in use, and takes it once it is free', async () => {
    const first = await opened({ host: '127.0.0.1' });
    const second = udpTransport({ host: '127.0.0.1', port: first.port });
    onTestFinished(() => second.close());
    await expect(first.transport.open(first.listener)).rejects.toMatchObject({ code: 'invalid-state' });
    await expect(second.open(first.listener)).rejects.toMatchObject({ code: 'address-in-use' });
    first.transport.close();

    const abandoned = second.open(first.listener);
    second.close();
    const reopened = second.open(first.listener);
    await expect(abandoned).rejects.toMatchObject({ code: 'closed' });
    await reopened;
    expect(second.address).toBe(`127.0.0.1:${first.port}`);
  });

  it.each([{ port: -1 }, { port: 65_536 }, { port: 1.5 }, { port: '80' }, { host: '' }])('refuses %j', (options) => {
    expect(() => udpTransport(options)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  });

  it.each([7777, '127.0.0.1:7777', null, { address: '127.0.0.1' }])('does not take %j for the defaults', (options) => {
    expect(() => udpTransport(options)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  });
});
