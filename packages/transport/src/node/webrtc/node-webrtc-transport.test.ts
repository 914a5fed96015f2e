import { execFile } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { UdpRelay } from '@rallynet/tooling/browser';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { isInstalled, startCoturn, startServer } from '../../../../server/testing/index.ts';
import { type Signaling, serverSignaling } from '../../index.ts';
import { listenOn, record } from '../../webrtc/testing/recorder.ts';
import { nodeWebRtcTransport } from '../index.ts';

const PATIENT = { timeout: 20_000, interval: 5 };
let server: Awaited<ReturnType<typeof startServer>>;
beforeEach(async () => {
  server = await startServer();
});
afterEach(() => server.stop());

function open(id: string, options = {}) {
  const transport = nodeWebRtcTransport({ signaling: server.url, id, host: '127.0.0.1', relay: false, ...options });
  onTestFinished(() => transport.close());
  return listenOn(transport);
}

/** The server's signaling, with each signal rewritten on its way out, or dropped. */
function rewritten(rewrite: (text: string) => unknown): Signaling {
  return {
    async join(request) {
      const session = await serverSignaling(server.url).join(request);
      const { signal } = session;
      session.signal = async (to, text) => {
        const result = await rewrite(text);
        if (typeof result === 'string') signal(to, result);
      };
      return session;
    },
  };
}

async function restartWithTurn() {
  const coturn = await startCoturn();
  onTestFinished(() => coturn.stop());
  await server.stop();
  server = await startServer({ turn: { urls: coturn.urls, secret: coturn.secret } });
}

async function bindUdp(port = 0) {
  const socket = createSocket('udp4').bind(port, '127.0.0.1');
  await once(socket, 'listening').catch((error) => {
    socket.close();
    throw error;
  });
  return { socket, port: socket.address().port, close: () => new Promise<void>((resolve) => socket.close(resolve)) };
}

async function freeUdpPort() {
  const { port, close } = await bindUdp();
  await close();
  return port;
}

describe('nodeWebRtcTransport', () => {
  it('serves several clients on one UDP port, and sees each leave', async () => {
    const port = await freeUdpPort();
    const host = await open('host', { port });
    const clients = await Promise.all(['a', 'b', 'c'].map((id) => open(id)));
    const links = await Promise.all(clients.map(async ({ transport }) => record(await transport.dial('host', 20_000))));
    await vi.waitUntil(() => host.links.length === 3, PATIENT);
    for (const { link } of host.links) link.datagrams.send(new TextEncoder().encode(link.remoteAddress));
    await vi.waitUntil(() => links.every(({ datagrams }) => datagrams.length), PATIENT);
    expect(links.map(({ datagrams }) => datagrams[0])).toEqual([97, 98, 99].map((code) => Uint8Array.of(code)));
    for (const { link } of links) expect(link).toMatchObject({ path: 'direct', networkAddress: `127.0.0.1:${port}` });

    for (const { link } of links) {
      link.ordered.send(Uint8Array.of(9));
      link.close();
    }
    await vi.waitUntil(() => host.links.every(({ closeCount }) => closeCount), PATIENT);
    expect(host.links.map(({ ordered }) => ordered)).toEqual(Array(3).fill([Uint8Array.of(9)]));
  });

  it('says "not now" long before a megabyte is queued, and delivers bulk data in order', async () => {
    // The packets pass through this thread, so none is acknowledged while the first burst is being sent.
    const wire = new UdpRelay();
    onTestFinished(() => wire.close());
    const signaling = rewritten(async (text) => {
      const port = / (\d+) typ host/.exec(text)?.[1];
      return port ? text.replace(`${port} typ`, `${await wire.route({ port: Number(port) })} typ`) : text;
    });
    const [a, b] = [await open('a', { signaling }), await open('b', { signaling })];
    const link = await a.transport.dial('b', 20_000);
    let sentCount = 0;
    const pump = () => {
      while (sentCount < 250 && link.ordered.canSend()) link.ordered.send(new Uint8Array(16_000).fill(sentCount++));
    };
    link.listen({ onReady: pump, onDatagram() {}, onOrdered() {}, onPathChange() {}, onClose() {} });
    pump();
    expect(sentCount).toBeLessThan(12);
    await vi.waitUntil(() => b.links[0]?.ordered.length === 250, PATIENT);
    expect(b.links[0].ordered.every((data, i) => data.length === 16_000 && data[15_999] === i)).toBe(true);
  });

  it('gets an address from coturn with short-lived credentials', async ({ skip }) => {
    if (!isInstalled('turnserver')) skip();
    await restartWithTurn();
    const sent: string[] = [];
    const { transport } = await open('a', { signaling: rewritten((text) => sent.push(text) && text) });
    await open('b');
    await transport.dial('b', 20_000);
    await expect.poll(() => sent.join(), PATIENT).toContain('typ relay');
  });

  it('shows a path through its own TURN address as such, at both ends', async ({ skip }) => {
    if (!isInstalled('turnserver')) skip();
    await restartWithTurn();
    // Stands in for a firewall that lets b talk only to a's address on coturn. Each end is told of its own side.
    const sides = { relay: await bindUdp(), host: await bindUdp() };
    const ports = { relay: 0, host: 0 };
    for (const [to, from] of [
      ['relay', 'host'],
      ['host', 'relay'],
    ]) {
      onTestFinished(sides[to].close);
      sides[to].socket.on('message', (packet, { port }) => {
        if (port === ports[from] && ports[to]) sides[from].socket.send(packet, ports[to], '127.0.0.1');
      });
    }
    const onlyAs = (type: keyof typeof sides) =>
      rewritten((text) => {
        const [, port, kind] = / (\d+) typ (\w+)/.exec(text) ?? [];
        if (kind !== type) return kind ? undefined : text;
        ports[type] = Number(port);
        return text.replace(`${port} typ`, `${sides[type].port} typ`);
      });
    const a = await open('a', { signaling: onlyAs('relay') });
    const b = await open('b', { signaling: onlyAs('host'), iceServers: [] });
    expect((await a.transport.dial('b', 20_000)).path).toBe('turn');
    await vi.waitUntil(() => b.links.length, PATIENT);
    expect([b.links[0].link.path, b.links[0].link.networkAddress]).toEqual(['turn', undefined]);
  });

  it('keeps candidates that overtake the answer', async () => {
    const a = await open('a', { signaling: rewritten((text) => text.includes('typ host') || text) });
    let release = () => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const signaling = rewritten((text) => {
      if (text.includes('typ host')) setImmediate(release);
      return text.includes('"answer"') ? released.then(() => text) : text;
    });
    await open('b', { signaling });
    expect((await a.transport.dial('b', 20_000)).path).toBe('direct');
  });

  it('takes the relay when it cannot use the answer', async () => {
    const signaling = rewritten((text) => text.replace('a=ice-ufrag', 'a=unknown'));
    const [a] = [await open('a', { relay: true }), await open('b', { signaling, relay: true })];
    expect((await a.transport.dial('b', 20_000)).path).toBe('relay');
  });

  it('names its addresses only once it has the answer, so that DTLS cannot overtake that', async () => {
    const sent: string[] = [];
    let namedEarly: string[] | undefined;
    const a = await open('a', { signaling: rewritten((text) => sent.push(text) && text) });
    const signaling = rewritten((text) => {
      if (text.includes('"answer"')) namedEarly ??= sent.filter((each) => each.includes('typ host'));
      return text;
    });
    await open('b', { signaling });
    expect((await a.transport.dial('b', 20_000)).path).toBe('direct');
    expect(namedEarly).toEqual([]);
    expect(sent.join()).toContain('typ host');
  });

  it('reports a port in use at start-up, and shares one between the rooms of a process', async () => {
    const { port, close } = await bindUdp();
    await expect(open('host', { port })).rejects.toMatchObject({ code: 'address-in-use' });
    await close();
    for (const room of ['one', 'two']) {
      await open('host', { port, room });
      const link = await (await open('client', { room })).transport.dial('host', 20_000);
      expect(link.networkAddress).toBe(`127.0.0.1:${port}`);
    }
  });

  it('keeps its port from others while it has no players, and frees it once closed', async () => {
    // Another port that the process holds must make no difference.
    await open('neighbour', { port: await freeUdpPort() });
    const port = await freeUdpPort();
    const { transport } = await open('host', { port });
    await expect(bindUdp(port)).rejects.toMatchObject({ code: 'EADDRINUSE' });
    transport.close();
    const squatter = await vi.waitFor(() => bindUdp(port), PATIENT);
    onTestFinished(squatter.close);
    await expect(open('again', { port })).rejects.toMatchObject({ code: 'address-in-use' });
  });

  it("reports an address that is not this machine's at start-up, with no port set", async () => {
    await expect(open('host', { host: '192.0.2.1' })).rejects.toMatchObject({
      code: 'address-in-use',
      message: expect.stringContaining('publicAddress'),
    });
  });

  it.skipIf(process.platform === 'win32')(
    'takes the relay, in both roles, when it can open no more sockets',
    async () => {
      const script = fileURLToPath(new URL('./testing/out-of-files.ts', import.meta.url));
      const command = [
        '-c',
        'ulimit -n 256 && exec "$@"',
        'sh',
        process.execPath,
        '--import',
        'tsx',
        script,
        server.url,
      ];
      const { stdout } = await promisify(execFile)('sh', command, { timeout: 60_000 });
      expect(stdout.trim()).toBe('relay relay');
    },
  );

  it('is reached at its public address when its own is of no use', async () => {
    // Stands in for a NAT: the candidates with either end's own address never arrive.
    const behindNat = rewritten((text) => text.includes('typ host') || text);
    await open('host', { signaling: behindNat, port: await freeUdpPort(), publicAddress: '127.0.0.1' });
    const client = await open('client', { signaling: behindNat });
    expect((await client.transport.dial('host', 20_000)).path).toBe('direct');
  });

  it('lets the process end once closed, with one link open and one opening', async () => {
    const script = fileURLToPath(new URL('./testing/open-and-close.ts', import.meta.url));
    const parameters = ['--import', 'tsx', script, server.url, `${await freeUdpPort()}`];
    const { stdout } = await promisify(execFile)(process.execPath, parameters, { timeout: 60_000 });
    expect(stdout.trim()).toBe('direct closed');
  });

  it('says how to install node-datachannel when it is missing', async () => {
    vi.doMock('node-datachannel', () => {
      throw new Error('Cannot find package');
    });
    onTestFinished(() => vi.doUnmock('node-datachannel'));
    await expect(open('a')).rejects.toMatchObject({
      code: 'webrtc-unavailable',
      message: expect.stringContaining('npm install node-datachannel'),
    });
  });

  it.each([
    { signaling: undefined },
    { port: 65_536 },
    { port: '80' },
    { iceTransportPolicy: 'relay' },
    { host: 'localhost' },
    { publicAddress: 'game.test' },
  ])('refuses %j', (options) => {
    expect(() => open('a', options)).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  });
});
