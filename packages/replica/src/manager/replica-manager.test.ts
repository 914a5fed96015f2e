import { inspect } from 'node:util';
import { Peer } from '@rallynet/peer';
import { SimulatedNetwork } from '@rallynet/transport/simulator';
import { describe, expect, it, vi } from 'vitest';
import { defineReplica, field, ReplicaManager } from '../index.ts';
import { copyOf, Party, Player, seeded, star } from '../testing/party.ts';

const code = (name: string) => expect.objectContaining({ code: name });

describe('a server and its clients', () => {
  it('mirrors a moving entity over a bad network', async () => {
    const network = new SimulatedNetwork({ seed: 1, latencyMs: 50, jitterMs: 10, loss: 0.05, duplicate: 0.01 });
    const server = new Peer(network.transport('server'));
    const client = new Peer(network.transport('client'));
    await server.initialize({ maxConnections: 32 });
    await client.initialize({ maxConnections: 1 });
    server.setMaximumIncomingConnections(32);
    const world = new ReplicaManager({ role: 'server', replicas: [Player], tickRate: 20 });
    const mirror = new ReplicaManager({ role: 'client', replicas: [Player], tickRate: 20 });
    server.attachPlugin(world);
    client.attachPlugin(mirror);
    const bot = world.spawn(Player, { name: 'bot' });
    world.on('tick', () => (bot.x += 1));
    await network.run(client.connect('server'));
    await network.advance(1000);

    const [copy] = mirror.all(Player);
    expect(copy).toMatchObject({ name: 'bot', owner: 'server', networkId: bot.networkId, hasAuthority: false });
    expect(copy.x).toBeGreaterThanOrEqual(bot.x - 3);
    expect({ ...copy }).toEqual({ name: 'bot', x: copy.x, y: 0 });
    expect(inspect(copy)).toContain("name: 'bot'");
  });

  it("relays a client's entity, and gives it to a late joiner", async () => {
    const { party, server, a, b } = await star();
    const ada = a.spawn(Player, { name: 'Ada', x: 1 });
    await party.settle();
    ada.x = 0.3;
    await party.settle();
    const late = await party.join('late');
    for (const member of [server, b, late]) expect(copyOf(member, ada)).toMatchObject({ x: 0.3, owner: 'a' });
    expect(copyOf(late, ada).creatingSystemGuid).toBe('a');

    a.despawn(ada);
    a.despawn(ada);
    await party.settle();
    for (const member of party.members) expect(member.log).toEqual(['spawn Ada', 'despawn Ada']);
    expect(ada.isSpawned).toBe(false);
    expect(party.trouble).toEqual([]);
  });

  it('moves a new entity without waiting for its construction to be confirmed', async () => {
    const { network, server, a } = await star({}, { latencyMs: 200 });
    await network.advance(1000);
    const bullet = server.spawn(Player);
    server.on('tick', () => (bullet.x += 1));
    await network.runUntil(() => a.all().length > 0);
    await network.advance(110);
    expect(copyOf(a, bullet).x).toBe(3);
  });

  it('sends what a client spawned before it had a peer', async () => {
    const party = new Party();
    const server = await party.add('server', { role: 'server' });
    const early = new ReplicaManager({ role: 'client', replicas: [Player] });
    const entity = early.spawn(Player, { x: 7 });
    const peer = new Peer(party.network.transport('early'));
    peer.attachPlugin(early);
    await peer.initialize({ maxConnections: 1 });
    await party.network.run(peer.connect('server'));
    await party.settle();
    expect(entity.owner).toBe('early');
    expect(copyOf(server, entity)).toMatchObject({ x: 7, owner: 'early' });
  });

  it('despawns or keeps the entities of a client that leaves', async () => {
    const Flag = defineReplica('Flag', { x: field.int() }, { onOwnerLeave: 'keep' });
    const { party, server, a, b } = await star({ replicas: [Player, Flag] });
    a.spawn(Player, { name: 'Ada' });
    const flag = a.spawn(Flag, { x: 1 });
    server.spawn(Player, { name: 'bot' });
    await party.settle();
    await party.network.run(a.peer.closeConnection('server'));
    await party.settle();
    copyOf(server, flag).x = 2;
    await party.settle();
    expect(b.all(Player).map(({ name }) => name)).toEqual(['bot']);
    expect(copyOf(b, flag)).toMatchObject({ owner: 'server', x: 2 });
    expect(a.all(Player).map(({ name }) => name)).toEqual(['Ada']);
  });

  it('sends nothing but keep-alives for a world at rest', async () => {
    const bytesAtRest = async (count: number) => {
      const { party, network, server } = await star();
      for (let index = 0; index < count; index++) server.spawn(Player, { x: index });
      await party.settle(5000);
      const before = network.bytesSent('server', 'a');
      await party.settle(20_000);
      return network.bytesSent('server', 'a') - before;
    };
    expect(await bytesAtRest(500)).toBeLessThanOrEqual((await bytesAtRest(0)) + 20);
  });

  it('downloads a large world in pages, with progress', async () => {
    const party = new Party({}, { bytesPerSecond: 100_000 });
    const server = await party.add('server', { role: 'server' });
    for (let index = 0; index < 10_000; index++) server.spawn(Player, { x: index / 3, y: (index * 7) % 4000 });
    const client = await party.add('client');
    const progress: number[][] = [];
    client.on('downloadProgress', ({ received, total }) => progress.push([received, total, client.all().length]));
    let mostQueued = 0;
    server.on('tick', () => (mostQueued = Math.max(mostQueued, server.peer.getQueuedBytes('client'))));
    await party.connect(client, server);
    await party.network.run(new Promise((resolve) => client.once('downloadComplete', resolve)));
    expect(progress.length).toBeGreaterThan(30);
    expect(progress.every(([received, total, here]) => received === here && total === 10_000)).toBe(true);
    expect(progress.at(-1)?.[0]).toBe(10_000);
    expect(mostQueued).toBeLessThan(20_000);
  });

  it('reports the total once, and no progress for later spawns', async () => {
    const party = new Party();
    const [server, client] = [await party.add('server', { role: 'server' }), await party.add('client')];
    const progress: number[] = [];
    client.on('downloadProgress', ({ received }) => progress.push(received));
    server.spawn(Player);
    await party.connect(client, server);
    await party.settle();
    server.spawn(Player);
    await party.settle();
    expect(progress).toEqual([1]);
  });

  it('keeps several worlds on one peer apart', async () => {
    const { party, server, a } = await star();
    const second = new ReplicaManager({ role: 'client', replicas: [Player], worldId: 15 });
    const secondHost = new ReplicaManager({ role: 'server', replicas: [Player], worldId: 15 });
    server.peer.attachPlugin(second);
    await party.settle();
    a.peer.attachPlugin(secondHost);
    server.spawn(Player, { name: 'first' });
    secondHost.spawn(Player, { name: 'second' });
    await party.settle();
    expect(a.all(Player).map(({ name }) => name)).toEqual(['first']);
    expect(second.all(Player).map(({ name }) => name)).toEqual(['second']);
  });

  it('stops when detached, and carries on when attached again', async () => {
    const { party, server, a } = await star();
    const bot = server.spawn(Player, { name: 'bot' });
    await party.settle();
    a.peer.detachPlugin(a);
    bot.x = 5;
    await party.settle();
    expect(copyOf(a, bot).x).toBe(0);
    a.peer.attachPlugin(a);
    await party.settle();
    expect(copyOf(a, bot).x).toBe(5);
    expect(a.log).toEqual(['spawn bot']);
  });

  it('counts the bytes of a spawn, and of a state too large for a datagram, at both ends', async () => {
    const party = new Party();
    const server = await party.add('server', { role: 'server' });
    const client = await party.join('client');
    const random = seeded(1);
    const text = () => Array.from({ length: 4000 }, () => Math.floor(random() * 36).toString(36)).join('');
    const bot = server.spawn(Player, { name: text() });
    for (const least of [2500, 5000]) {
      await party.settle();
      expect(server.getStatistics().Player.bytesSent).toBeGreaterThan(least);
      expect(client.getStatistics().Player.bytesReceived).toBeGreaterThan(least);
      bot.name = text();
    }
  });

  it('counts entities and bytes by type', async () => {
    const { party, network, server, a } = await star();
    const before = network.bytesSent('server');
    const bots = Array.from({ length: 200 }, () => server.spawn(Player));
    server.on('tick', (tick) => {
      for (const [index, bot] of bots.entries()) bot.x = (tick * tick * index) % 4000;
    });
    await party.settle(2000);
    const sent = server.getStatistics().Player;
    expect(sent.count).toBe(200);
    expect(sent.bytesSent / (network.bytesSent('server') - before)).toBeGreaterThan(0.9);
    expect(sent.bytesSent).toBeLessThan(network.bytesSent('server') - before);
    expect(a.getStatistics().Player.bytesReceived / (sent.bytesSent / 2)).toBeCloseTo(1, 0);
  });
});

describe('ticks', () => {
  it('keep a steady rate, and leap over a stall', async () => {
    const { network, server } = await star({ tickRate: 60 });
    const ticks: number[] = [];
    server.on('tick', (tick) => ticks.push(tick));
    await network.advance(10_000);
    expect(Math.abs(ticks.length - 600)).toBeLessThanOrEqual(1);
    network.stall('server', 1000);
    await network.advance(2000);
    expect(ticks.length).toBeLessThan(663);
    expect(Math.abs((ticks.at(-1) as number) - ticks[0] - 719)).toBeLessThanOrEqual(1);
  });

  it('can be run by hand', async () => {
    const { party, server, a } = await star({ autoTick: false });
    server.spawn(Player);
    await party.settle();
    expect(a.all()).toHaveLength(0);
    server.update();
    await party.settle();
    expect(a.all()).toHaveLength(1);
  });

  it('go on when a listener throws', async () => {
    const { party, server, a } = await star();
    const cause = new Error('oops');
    const thrower = () => {
      throw cause;
    };
    server.once('tick', thrower);
    a.on('spawn', thrower);
    const bot = server.spawn(Player);
    await party.settle();
    copyOf(a, bot).onChange('x', thrower);
    bot.x = 1;
    await party.settle();
    expect(copyOf(a, bot).x).toBe(1);
    expect(party.trouble).toEqual(['callback-failed', 'callback-failed', 'callback-failed']);
    expect(server.problems[0].cause).toBe(cause);
  });

  it('report to the console when nobody listens', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const manager = new ReplicaManager({ role: 'server', replicas: [Player] });
    manager.spawn(Player, { x: -1 });
    manager.update();
    expect(warn).toHaveBeenCalledExactlyOnceWith(code('value-clamped'));
    warn.mockRestore();
  });
});

describe('bad arguments', () => {
  it.each([
    { role: 'host' },
    { tickRate: 0 },
    { tickRate: 241 },
    { tickRate: 20.5 },
    { worldId: 16 },
    { bytesPerSecond: 0 },
    { maxEntitiesPerOwner: -1 },
    { replicas: [Player, Player] },
    { replicas: [Player, Object.assign(class extends Player {}, { typeName: 'Boss' })] },
    { replicas: [Date] },
    { replicas: Player },
  ])('refuses the option %o', (option) => {
    expect(() => new ReplicaManager({ role: 'server', ...(option as object) })).toThrow(code('invalid-argument'));
  });

  it('refuses a class, a network id or an owner of the wrong kind', () => {
    const manager = new ReplicaManager({ role: 'server', replicas: [Player] });
    for (const misuse of [
      () => manager.spawn(undefined as never),
      () => manager.spawn(Player, {}, { owner: ['a'] as never }),
      ...[0, 1.5, 2 ** 53].map((networkId) => () => manager.reference(new Player(), { networkId })),
    ]) {
      expect(misuse).toThrow(code('invalid-argument'));
    }
    expect(manager.all()).toEqual([]);
  });

  it('takes no notice of a despawn of what has already gone, even from one who does not own it', async () => {
    const { party, server, a } = await star();
    const bot = server.spawn(Player);
    await party.settle();
    const copy = copyOf(a, bot);
    server.despawn(bot);
    await party.settle();
    expect(() => a.despawn(copy)).not.toThrow();
  });

  it('refuses a spawn that cannot work, and adds nothing', () => {
    const manager = new ReplicaManager({ role: 'client', replicas: [Player], tickRate: 240 });
    expect(() => manager.spawn(defineReplica('Other', {}))).toThrow(code('unknown-type'));
    expect(() => manager.spawn(Player, { z: 1 })).toThrow('no field "z"');
    expect(() => manager.spawn(Player, { owner: 'me' })).toThrow('no field "owner"');
    expect(() => manager.spawn(Player, {}, { owner: 'other' })).toThrow(code('not-authority'));
    expect(() => manager.all(5)).toThrow(code('invalid-argument'));
    expect(() => manager.pushConnection('nobody')).toThrow(code('invalid-state'));
    expect(manager.all()).toEqual([]);

    manager.setRole(manager.role, null);
    const entity = manager.spawn(Player, null, null);
    expect(() => manager.reference(entity)).toThrow(code('invalid-state'));
    expect(() => manager.reference(new Player(), { networkId: entity.networkId })).toThrow(code('duplicate-id'));
    expect(() => manager.setOwner(entity, 'other')).toThrow(code('not-authority'));
  });
});
