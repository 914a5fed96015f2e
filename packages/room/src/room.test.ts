import { Peer } from '@rallynet/peer';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  compensateLag,
  defineReplica,
  defineRpc,
  field,
  joinRoom,
  loadWorld,
  predict,
  record,
  saveWorld,
  struct,
  u32,
  utf8,
  varUint,
} from './index.ts';
import { BAD_WIFI, Crate, Party, Player, seeds, withCode, worldOf } from './testing/party.ts';

function captureConsoleErrors() {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy.mock.calls;
}

describe('joining', () => {
  test.each([saveWorld, loadWorld, record, predict, compensateLag])('%o refuses a room that was not awaited', (use) => {
    for (const room of [undefined, Promise.resolve()]) {
      expect(() => use(room)).toThrow(withCode('invalid-argument'));
      expect(() => use(room)).toThrow('await joinRoom');
    }
  });

  test('the first in hosts, and a later player has the whole world on arrival', async () => {
    const party = new Party();
    const first = await party.join('first');
    const ada = first.spawn(Player, { name: 'Ada', x: 12.34 });
    const second = await party.join('second');

    expect([first.isHost, second.isHost, second.hostId, second.name]).toEqual([true, false, 'first', 'test']);
    expect(second.players).toEqual(['first', 'second']);
    expect(worldOf(second)).toEqual([{ id: ada.networkId, owner: 'first', name: 'Ada', x: 12.3, y: 0 }]);
  });

  test.each(seeds(10))('six who join at the same instant agree on one host (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI });
    const rooms = await party.network.run(Promise.all(seeds(6).map((index) => party.start(`p${index}`))));
    expect(party.hosts).toHaveLength(1);
    for (const room of rooms) room.spawn(Player, { name: room.id });
    await party.settle();
    await party.network.advance(2000);
    for (const room of rooms) expect(worldOf(room)).toEqual(worldOf(party.hosts[0]));
    expect(rooms[0].all(Player)).toHaveLength(6);
  });

  test('everyone hears of a player coming, moving and going', async () => {
    const party = new Party();
    const [host, guest] = await party.gather(2);
    const logs = [host, guest].map((room) => {
      const log: string[] = [];
      room.on('join', (id) => log.push(`join ${id}`)).on('leave', (id) => log.push(`leave ${id}`));
      room.on('spawn', (e) => log.push(`spawn ${e.owner}`)).on('despawn', (e) => log.push(`despawn ${e.owner}`));
      return log;
    });
    const late = await party.join('late');
    const avatar = late.spawn(Player);
    await party.network.advance(300);
    avatar.x = 50;
    await party.network.advance(300);
    expect(guest.all(Player)[0].x).toBe(50);

    await party.network.run(late.leave());
    await party.network.advance(300);
    for (const log of logs) expect(log).toEqual(['join late', 'spawn late', 'despawn late', 'leave late']);
    expect(() => late.spawn(Player)).toThrow(withCode('left'));
  });

  test('a silent player is dropped at the timeout, and what should stay passes to the host', async () => {
    const party = new Party({ latencyMs: 20 }, { timeoutMs: 3000 });
    const [host, guest, doomed] = await party.gather(3);
    doomed.spawn(Player);
    doomed.spawn(Crate, { x: 7 });
    await party.network.advance(300);
    party.crash(doomed);
    await party.network.advance(2000);
    expect(host.players).toHaveLength(3);
    await party.network.advance(1500);
    expect(guest.players).toEqual(['p0', 'p1']);
    expect(worldOf(guest)).toMatchObject([{ owner: 'p0', x: 7 }]);
  });

  test('a dedicated host is no player, and those who never host wait for it', async () => {
    const party = new Party();
    const waiting = party.start('guest', { host: 'never' });
    await party.network.advance(3000);
    const server = await party.join('server', { host: 'always' });
    const guest = await party.network.run(waiting);
    await party.settle();
    expect([guest.hostId, guest.players, server.players]).toEqual(['server', ['guest'], ['guest']]);
  });

  test('a room has the join code that signaling issued, if any', async () => {
    const party = new Party();
    const transport = party.network.transport('host');
    const enterRoom = transport.enterRoom.bind(transport);
    transport.enterRoom = async (name) => Object.assign(await enterRoom(name), { joinCode: 'K7QX2M' });
    const rooms = [await party.join('host', { transport }), await party.join('guest')];
    expect(rooms.map(({ joinCode }) => joinCode)).toEqual(['K7QX2M', undefined]);
  });

  test('a vouched-for dedicated host takes over from a player', async () => {
    const party = new Party();
    const rooms = await party.gather(3);
    const avatars = rooms.map((room) => room.spawn(Player, { name: room.id }));
    const transport = party.network.transport('server', { dedicated: true });
    const server = await party.join('server', { host: 'always', transport });
    await party.settle();
    await party.network.advance(1000);
    expect(party.hosts).toEqual([server]);
    expect(server.all(Player)).toHaveLength(3);
    expect(avatars.every((avatar) => avatar.isSpawned)).toBe(true);
  });

  test('a stranger who claims to be dedicated cannot take a room from its players', async () => {
    const party = new Party();
    const [host, guest] = await party.gather(2);
    await party.join('usurper', { host: 'always' });
    await party.network.advance(3000);
    expect([host.isHost, guest.hostId]).toEqual([true, 'p0']);
    expect(party.takeErrors()).toEqual([withCode('host-conflict')]);
  });
});

describe('refusals', () => {
  test('a room takes maxPlayers and no more, until one leaves', async () => {
    const party = new Party({ latencyMs: 20 }, { maxPlayers: 2 });
    const [host, guest] = await party.gather(2);
    await expect(party.join('third')).rejects.toEqual(withCode('room-full'));
    await party.network.run(guest.leave());
    await party.join('fourth');
    await party.settle();
    expect(host.players).toEqual(['p0', 'fourth']);
  });

  test('other definitions are refused by type and field, and another topology by name', async () => {
    const party = new Party();
    const host = await party.join('host');
    const Other = defineReplica('Player', { name: field.string(), x: field.int(), y: field.int() });
    await expect(party.join('odd', { replicas: [Other, Crate] })).rejects.toMatchObject({
      code: 'definitions-mismatch',
      message: expect.stringMatching(/Player.*x/),
    });
    await expect(party.join('meshed', { topology: 'mesh' })).rejects.toEqual(withCode('room-mismatch'));
    await party.network.advance(500);
    expect(host.players).toEqual(['host']);
    expect(party.takeErrors()).toEqual([withCode('definitions-mismatch')]);
  });

  test('a kicked player is told why, and a banned one stays out', async () => {
    const party = new Party();
    const [host, guest] = await party.gather(2);
    expect(() => guest.kick('p0')).toThrow(withCode('not-host'));
    expect(() => host.kick('nobody')).toThrow(withCode('not-a-player'));
    host.kick('p1', 'Be nice.');
    host.peer.addToBanList('p1');
    await party.network.advance(3000);
    expect([guest.status, host.players]).toEqual(['left', ['p0']]);
    expect(party.takeErrors()).toMatchObject([{ code: 'kicked', message: 'Be nice.' }]);
    await expect(party.join('p1')).rejects.toEqual(withCode('banned'));
  });

  test('a join that cannot finish says which step failed', async () => {
    const party = new Party({ latencyMs: 20 }, { joinTimeoutMs: 3000 });
    await expect(party.join('a', { host: 'never' })).rejects.toMatchObject({
      code: 'join-timeout',
      message: expect.stringMatching(/Nobody hosts/),
    });
    party.network.setSignaling(false);
    await expect(party.join('b')).rejects.toMatchObject({
      code: 'join-timeout',
      message: expect.stringMatching(/Signaling/),
    });
  });

  test('a join that cannot reach the host gives the reason', async () => {
    const party = new Party();
    await party.join('host');
    party.network.partition(['guest'], { keepSignaling: true });
    const error = await party.join('guest').catch((caught) => caught);
    expect([error, error.cause]).toEqual([withCode('join-timeout'), withCode('no-answer')]);
    expect(error.message).toContain(error.cause.message);
  });

  test('a join whose world is too slow says so', async () => {
    const party = new Party({ latencyMs: 20, bytesPerSecond: 2000 });
    const host = await party.join('host');
    for (const x of seeds(2000)) host.spawn(Crate, { x });
    await expect(party.join('guest', { joinTimeoutMs: 2000 })).rejects.toThrow('did not send its world');
  });

  test('a join that reached the host at a later attempt does not blame the first', async () => {
    const party = new Party({ latencyMs: 20, bytesPerSecond: 1000 });
    const host = await party.join('host');
    for (const x of seeds(2000)) host.spawn(Crate, { x });
    party.network.partition(['guest'], { keepSignaling: true });
    party.network.clock.setTimer(16_000, () => party.network.heal());
    await expect(party.join('guest', { joinTimeoutMs: 20_000 })).rejects.toThrow('did not send its world');
  });

  test('a join whose signal has already aborted rejects with its reason', async () => {
    const join = new Party().join('a', { signal: AbortSignal.abort('Back to the menu.') });
    await expect(join).rejects.toMatchObject({ code: 'aborted', cause: 'Back to the menu.' });
  });

  test.each([0, 5, 25, 60, 80, 100])(
    'a join aborted after %i ms, then a new one, leaves one member',
    async (delayMs) => {
      const party = new Party();
      const host = await party.join('host');
      const controller = new AbortController();
      const abandoned = party.start('guest', { signal: controller.signal }).catch((error) => error.code);
      await party.network.advance(delayMs);
      controller.abort();
      await party.join('guest');
      await party.network.advance(15_000);
      expect([await abandoned, host.players]).toEqual(['aborted', ['host', 'guest']]);
    },
  );

  describe.each(seeds(12))('a join aborted %i microtasks after signaling answered', (microtasks) => {
    function abortOnAnswer(party: Party) {
      const transport = party.network.transport('a');
      const controller = new AbortController();
      const enterRoom = transport.enterRoom.bind(transport);
      transport.enterRoom = (name) => {
        const answer = enterRoom(name);
        seeds(microtasks - 1)
          .reduce((earlier) => earlier.then(), answer)
          .then(() => controller.abort());
        return answer;
      };
      return { transport, signal: controller.signal };
    }

    test('leaves nothing running, and its id free', async () => {
      const party = new Party();
      await party.join('host');
      const options = abortOnAnswer(party);
      await expect(party.join('a', options)).rejects.toEqual(withCode('aborted'));
      await party.network.advance(100);
      const setTimer = vi.spyOn(options.transport.clock, 'setTimer');
      await party.network.advance(3000);
      expect(setTimer).not.toHaveBeenCalled();
      expect((await party.join('a')).players).toEqual(['host', 'a']);
    });

    test('leaves its transport to the next', async () => {
      const party = new Party();
      await party.join('host');
      const { transport, signal } = abortOnAnswer(party);
      const retry = joinRoom('test', { replicas: [], transport, signal }).catch(() => party.start('a', { transport }));
      expect((await party.network.run(retry)).players).toEqual(['host', 'a']);
    });
  });

  test.each([
    { replicas: undefined },
    { tickRate: 0 },
    { tickRate: 241 },
    { maxPlayers: 1025 },
    { topology: 'ring' },
    { host: true },
    { timeoutMs: Number.NaN },
    { rejoinKey: 'k'.repeat(129) },
    { rejoinKey: ['k'] },
    { signaling: 'ws://127.0.0.1:1' },
    { signal: new AbortController() },
    { maxPlayer: 4 },
    { password: 'belongs to serverSignaling' },
  ])('the option %j is refused', async (options) => {
    await expect(new Party().join('a', options as object)).rejects.toEqual(withCode('invalid-argument'));
  });

  test.each([
    ['nothing else wrong', {}, 'invalid-state'],
    ['an aborted signal', { signal: AbortSignal.abort() }, 'aborted'],
    ['a type listed twice', { replicas: [Player, Player] }, 'invalid-argument'],
  ])('a transport that is in use is refused, with %s, and its room carries on', async (_, options, code) => {
    const party = new Party();
    const [host, guest] = await party.gather(2);
    await expect(party.join('', { ...options, transport: host.peer.transport })).rejects.toEqual(withCode(code));
    await party.network.advance(5000);
    expect([guest.status, guest.hostId]).toEqual(['connected', 'p0']);
  });

  test('a refused join has freed its transport by the time that it rejects', async () => {
    const party = new Party(undefined, { maxPlayers: 1 });
    await party.gather(1);
    const transport = party.network.transport('late');
    const retry = party.start('', { transport }).catch(() => joinRoom('other', { replicas: [], transport }));
    expect((await party.network.run(retry)).name).toBe('other');
  });

  test('a join says when signaling is down', async () => {
    const party = new Party();
    party.network.setSignaling(false);
    await expect(party.join('a')).rejects.toEqual(withCode('signaling-unreachable'));
  });

  test('options at their limits work, and a room needs a name', async () => {
    const party = new Party({ latencyMs: 1 }, { tickRate: 240, maxPlayers: 1024, rejoinKey: '€'.repeat(128) });
    expect(await party.gather(2)).toHaveLength(2);
    await expect(joinRoom('', { replicas: [] })).rejects.toEqual(withCode('invalid-argument'));
  });

  test('a listener that throws is reported, and the room plays on', async () => {
    const party = new Party();
    const [host, guest] = await party.gather(2);
    guest.once('spawn', () => {
      throw new Error('oops');
    });
    host.spawn(Player).x = 3;
    await party.network.advance(300);
    expect(guest.all(Player)[0].x).toBe(3);
    expect(party.takeErrors()).toMatchObject([{ code: 'callback-failed', cause: { message: 'oops' } }]);
  });
});

describe('an error', () => {
  const oops = new Error('oops');
  const fail = () => {
    throw oops;
  };
  const reported = expect.objectContaining({ code: 'callback-failed', cause: oops });

  test("in a broadcast's handler is reported where it ran, and to the sender", async () => {
    const party = new Party();
    const [host, guest] = await party.gather(2);
    const cheer = defineRpc('cheer', {});
    guest.handle(cheer, fail);
    host.broadcast(cheer);
    await party.network.advance(300);
    expect(party.takeErrors()).toEqual([reported, withCode('rpc-failed')]);
  });

  test('with no listener goes to the console', async () => {
    const logged = captureConsoleErrors();
    const party = new Party();
    const room = await party.join('host');
    room.removeAllListeners('error').once('tick', fail);
    await party.network.advance(100);
    expect(logged).toEqual([[reported]]);
  });

  test("that an error listener throws goes to the console, and not to the caller's code", async () => {
    const logged = captureConsoleErrors();
    const party = new Party();
    const room = await party.join('host');
    room.on('error', fail).once('status', fail);
    await party.network.run(room.leave());
    expect([logged, party.takeErrors()]).toEqual([[[oops]], [reported]]);
  });

  test('in a hook during the join goes to the console, and the join succeeds', async () => {
    const logged = captureConsoleErrors();
    class Faulty extends defineReplica('Faulty', {}) {
      postDeserializeConstruction() {
        fail();
      }
    }
    const party = new Party(undefined, { replicas: [Faulty] });
    (await party.join('host')).spawn(Faulty);
    const guest = await party.join('guest');
    expect([guest.status, guest.all(Faulty).length, logged]).toEqual(['connected', 1, [[reported]]]);
  });
});

describe.each(['star', 'mesh'] as const)('calls in a %s', (topology) => {
  const greet = defineRpc('greet', { args: struct({ text: utf8 }), reply: utf8 });

  test('any member calls any other, and learns who is calling', async () => {
    const party = new Party(BAD_WIFI, { topology });
    const rooms = await party.gather(3);
    for (const room of rooms) room.handle(greet, ({ text }, { from }) => `${from}>${room.id}:${text}`);
    const replies = rooms.flatMap((from) => rooms.map((to) => from.call(greet, { text: 'hi' }, { to: to.id })));
    expect(await party.network.run(Promise.all(replies))).toEqual(
      rooms.flatMap((from) => rooms.map((to) => `${from.id}>${to.id}:hi`)),
    );
    expect(await party.network.run(rooms[2].call(greet, { text: '' }))).toBe('p2>p0:');
  });

  test('a broadcast runs once on each member that handles it, in order', async () => {
    const party = new Party(BAD_WIFI, { topology });
    const rooms = await party.gather(4);
    await party.network.advance(2000);
    const count = defineRpc('count', { args: u32 });
    const heard = rooms.slice(1).map((room) => {
      const numbers: number[] = [];
      room.handle(count, (number) => void numbers.push(number));
      return numbers;
    });
    for (const number of seeds(30)) {
      rooms[2].broadcast(count, number);
      await party.network.advance(20);
    }
    await party.network.advance(3000);
    expect(heard).toEqual([seeds(30), seeds(30), seeds(30)]);
  });

  test.each(seeds(5))('a call can follow a join or a spawn at once (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI, loss: 0.2 }, { topology });
    const exists = defineRpc('exists', { args: varUint, reply: utf8 });
    const host = await party.join('host');
    const answer = (room: typeof host) => room.handle(exists, (id) => room.replicas.get(id)?.owner ?? 'missing');
    answer(host);
    const fromHost = new Promise((resolve) =>
      host.on('join', (to) => resolve(host.call(exists, host.spawn(Crate).networkId, { to }))),
    );
    const fromGuest = party.start('guest').then((guest) => {
      answer(guest);
      return guest.call(exists, guest.spawn(Player).networkId);
    });
    expect(await party.network.run(Promise.all([fromHost, fromGuest]))).toEqual(['host', 'guest']);
  });
});

test('a peer that connects without joining can call nobody, and is soon closed', async () => {
  const party = new Party();
  const [host] = await party.gather(2);
  const secret = defineRpc('secret', { reply: utf8 });
  for (const room of party.rooms) room.handle(secret, () => 'told');
  const stranger = new Peer(party.network.transport('stranger'));
  await stranger.initialize({ maxConnections: 2 });
  for (const to of ['p0', 'p1']) {
    await party.network.run(stranger.connect(to));
    await expect(party.network.run(stranger.rpc(secret, undefined, { to, timeoutMs: 60_000 }))).rejects.toEqual(
      withCode('disconnected'),
    );
  }
  expect([stranger.getConnectionList(), host.players]).toEqual([[], ['p0', 'p1']]);
});

test('a peer outside the room that the game itself connects to is refused its calls', async () => {
  const party = new Party();
  const [host] = await party.gather(1);
  const secret = defineRpc('secret', { reply: utf8 });
  host.handle(secret, () => 'told');
  const transport = party.network.transport('outsider');
  await party.network.run(transport.enterRoom('test'));
  const outsider = new Peer(transport);
  await outsider.initialize({ maxConnections: 1 });
  outsider.setMaximumIncomingConnections(1);
  await party.network.run(host.peer.connect('outsider'));
  await party.network.advance(100);
  const call = outsider.rpc(secret, undefined, { to: host.id, timeoutMs: 60_000 });
  await expect(party.network.run(call)).rejects.toEqual(withCode('rpc-failed'));
});

test("a mesh guest who hears late of a newcomer still answers the newcomer's call", async () => {
  const party = new Party({ latencyMs: 20 }, { topology: 'mesh' });
  const [host, guest] = await party.gather(4);
  const greet = defineRpc('greet', { reply: utf8 });
  guest.handle(greet, () => 'hello');
  const fromHost = { from: host.id, to: guest.id };
  party.network.setConditions({ loss: 1 }, fromHost);
  party.network.clock.setTimer(7000, () => party.network.setConditions({ loss: 0 }, fromHost));
  const newcomer = await party.join('newcomer');
  expect(guest.players).not.toContain(newcomer.id);
  expect(await party.network.run(newcomer.call(greet, undefined, { to: guest.id }))).toBe('hello');
});

test('a room that has been left makes no calls', async () => {
  const [room] = await new Party().gather(1);
  const wave = defineRpc('wave');
  room.leave();
  await expect(room.call(wave)).rejects.toEqual(withCode('left'));
  expect(() => room.broadcast(wave)).toThrow(withCode('left'));
});

test("a guest may name itself as an owner, and may not teleport another's entity", async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  host.spawn(Crate);
  await party.network.advance(300);
  expect(guest.spawn(Player, {}, { owner: guest.id }).owner).toBe(guest.id);
  expect(() => guest.teleport(guest.all(Crate)[0])).toThrow(withCode('not-authority'));
});
