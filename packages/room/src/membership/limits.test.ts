import { Router } from '@rallynet/peer';
import { expect, test } from 'vitest';
import { compensateLag, defineRpc, record } from '../index.ts';
import { MAX_PLAYERS, toSettings } from '../options.ts';
import { Crate, Party, seeds, withCode } from '../testing/party.ts';
import {
  decodeWords,
  encodeMessage,
  HELLO,
  KEYS,
  PLAYERS,
  READY,
  REFUSAL,
  ROOM_PORT,
  ROOM_PROTOCOL,
} from './messages.ts';

test('a guest who never finishes joining holds a place until the timeouts, and no longer', async () => {
  const party = new Party(undefined, { maxPlayers: 2, timeoutMs: 2000, joinTimeoutMs: 3000 });
  await party.gather(1);
  const lurker = await party.connectStranger('lurker');
  const port = lurker.$openPort(ROOM_PORT, { onMessage: () => {} });
  port.send('p0', encodeMessage(HELLO, [ROOM_PROTOCOL, 'star', 'auto', 'a key']));
  await party.network.advance(4500);
  await expect(party.join('early')).rejects.toEqual(withCode('room-full'));
  await party.network.advance(700);
  const late = await party.join('late');
  await party.network.advance(6000);
  expect([late.players, late.epoch, lurker.isConnected('p0')]).toEqual([['p0', 'late'], 1, false]);
});

test('a joining guest whose connection is replaced keeps its one place while it is awaited', async () => {
  const party = new Party(undefined, { maxPlayers: 2 });
  await party.gather(1);
  const port = (await party.connectStranger('lurker')).$openPort(ROOM_PORT, { onMessage: () => {} });
  port.send('p0', encodeMessage(HELLO, [ROOM_PROTOCOL, 'star', 'auto', 'a key']));
  await party.network.advance(200);
  party.network.crash('lurker');
  await party.connectStranger('lurker');
  await expect(party.join('early')).rejects.toEqual(withCode('room-full'));
  await party.network.advance(10_000);
  expect((await party.join('late')).players).toEqual(['p0', 'late']);
});

test('a host takes 16 connections beyond maxPlayers', async () => {
  const party = new Party({ latencyMs: 1 }, { maxPlayers: 1 });
  const [host] = await party.gather(1);
  for (const index of seeds(17)) await party.connectStranger(`s${index}`);
  await expect(party.connectStranger('one more')).rejects.toMatchObject({ name: 'RallynetError' });
  expect(host.peer.getConnectionList()).toHaveLength(17);
});

test('a full room keeps its places for its players while it changes host', async () => {
  const party = new Party(undefined, { maxPlayers: 3 });
  const [host, successor] = await party.gather(3);
  party.network.stall('p2', 2000);
  host.leave();
  await party.join('first');
  await expect(party.join('second')).rejects.toEqual(withCode('room-full'));
  await party.settle();
  expect(successor.players).toEqual(['p1', 'p2', 'first']);
});

test.each([
  ['timeoutMs', 500],
  ['hostTimeoutMs', 500],
  ['joinTimeoutMs', 1],
  ['rejoinGraceMs', 0],
])('%s runs from %i to a day', (name, min) => {
  const settingsWith = (value: number) => toSettings({ replicas: [], [name]: value });
  for (const value of [min, 86_400_000]) expect(settingsWith(value)).toMatchObject({ [name]: value });
  for (const value of [min - 1, 86_400_001]) expect(() => settingsWith(value)).toThrow(withCode('invalid-argument'));
});

test('the longest rewind and the largest recording can be asked for', async () => {
  const [room] = await new Party().gather(1);
  expect(() => compensateLag(room, { replicas: [], maxRewindMs: 10_000 })).not.toThrow();
  expect(() => record(room, { maxBytes: 2 ** 27 })).not.toThrow();
  expect(() => record(room, { maxBytes: 2 ** 27 + 1 })).toThrow(withCode('invalid-argument'));
});

test('a member that has left, or failed to join, leaves no timer running', async () => {
  const party = new Party(undefined, { maxPlayers: 2, joinTimeoutMs: 1000 });
  let fired = 0;
  const counted = (name: string) => {
    const transport = party.network.transport(name);
    const setTimer = transport.clock.setTimer.bind(transport.clock);
    transport.clock.setTimer = (delayMs, callback) =>
      setTimer(delayMs, () => {
        fired++;
        callback();
      });
    return { transport };
  };
  await expect(party.join('a', { ...counted('a'), host: 'never' })).rejects.toEqual(withCode('join-timeout'));
  const rooms = [await party.join('b', counted('b')), await party.join('c', counted('c'))];
  await expect(party.join('d', counted('d'))).rejects.toEqual(withCode('room-full'));
  await party.network.run(Promise.all(rooms.map((room) => room.leave())));
  await party.network.advance(100);
  const firedBefore = fired;
  await party.network.advance(60_000);
  expect([firedBefore > 0, fired]).toEqual([true, firedBefore]);
});

test('a new host keeps no place for a player whose grace period had ended', async () => {
  const party = new Party(undefined, { maxPlayers: 3, rejoinGraceMs: 3000 });
  const [host, successor, absent] = await party.gather(3);
  party.closeTab(absent);
  await party.network.advance(4000);
  host.leave();
  for (const name of ['first', 'second']) await party.join(name);
  await party.settle();
  expect(successor.players).toEqual(['p1', 'first', 'second']);
});

test('only a hello gets a peer into the room', async () => {
  const party = new Party();
  const [host] = await party.gather(1);
  const heard: Uint8Array[] = [];
  const stranger = await party.connectStranger('stranger');
  const port = stranger.$openPort(ROOM_PORT, { onMessage: (_, data) => heard.push(data) });
  for (const kind of [READY, PLAYERS]) port.send('p0', encodeMessage(kind, [ROOM_PROTOCOL, 'star', 'auto', 'a key']));
  await party.network.advance(200);
  expect([host.players, heard]).toEqual([['p0'], []]);
});

test('a guest with another protocol is refused, and closed', async () => {
  const party = new Party();
  await party.gather(1);
  const heard: unknown[] = [];
  const guest = await party.connectStranger('guest');
  const port = guest.$openPort(ROOM_PORT, { onMessage: (_, data) => heard.push([data[0], decodeWords(data)[0]]) });
  port.send('p0', encodeMessage(HELLO, ['rallynet-room/0', 'star', 'auto', 'a key']));
  await party.network.advance(200);
  expect([heard, guest.isConnected('p0')]).toEqual([[[REFUSAL, 'room-mismatch']], false]);
});

test('a guest takes the players, the keys and a refusal from its host alone', async () => {
  const party = new Party(undefined, { topology: 'mesh' });
  const [, guest, liar] = await party.gather(3);
  for (const kind of [PLAYERS, KEYS, REFUSAL]) liar.$membership.port.send('p1', encodeMessage(kind, ['p1', 'forged']));
  await party.network.advance(200);
  expect([guest.status, guest.players]).toEqual(['connected', ['p0', 'p1', 'p2']]);
  expect(guest.rejoinKey).not.toBe('forged');
});

test('a host cannot make a guest list players without end', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  host.$membership.port.send('p1', encodeMessage(PLAYERS, ['p0', 'p1', ...seeds(8 * MAX_PLAYERS).map(String)]));
  await party.network.advance(500);
  expect(guest.players).toHaveLength(8 * MAX_PLAYERS);
});

test('a host passes nothing on from a stranger, or to one', async () => {
  const party = new Party();
  const [, guest] = await party.gather(2);
  const stranger = await party.connectStranger('stranger');
  stranger.setRouterInterface(new Router({ via: () => 'p0' }));
  const poke = defineRpc('poke');
  const callers: string[] = [];
  guest.handle(poke, (_, { from }) => void callers.push(from));
  stranger.registerAsRemoteProcedureCall(poke, (_, { from }) => void callers.push(from));
  const calls = [stranger.rpc(poke, undefined, { to: 'p1' }), guest.call(poke, undefined, { to: 'stranger' })];
  const outcomes = await party.network.run(Promise.allSettled(calls));
  expect([callers, outcomes]).toMatchObject([[], Array(2).fill({ reason: { code: 'disconnected' } })]);
});

test('a new host waits timeoutMs for a player who cannot reach it, and no longer', async () => {
  const party = new Party(undefined, { timeoutMs: 3000 });
  const [host, successor, absent] = await party.gather(3);
  party.network.stall(absent.id, 60_000);
  host.leave();
  await party.network.runUntil(() => successor.isHost);
  await party.network.advance(2800);
  expect(successor.players).toEqual(['p1', 'p2']);
  await party.network.advance(400);
  expect(successor.players).toEqual(['p1']);
});

test('a new host does not wait for a player who has left signaling too', async () => {
  const party = new Party();
  const [host, successor, absent] = await party.gather(3);
  party.network.stall(absent.id, 60_000);
  host.leave();
  await party.network.runUntil(() => successor.isHost);
  party.closeTab(absent);
  await party.network.advance(1000);
  expect(successor.players).toEqual(['p1']);
});

test('a mesh keeps a joiner whose download is overtaken by the clearing of a huge level', async () => {
  const party = new Party({ latencyMs: 75 }, { topology: 'mesh', tickRate: 2 });
  const [host] = await party.gather(1);
  const level = Array.from({ length: 75_000 }, () => host.spawn(Crate));
  const joining = party.start('late');
  await party.network.runUntil(() => !!host.replicas.getConnection('late')?.hasReplicaConstructed(level[0]));
  for (const crate of level) host.despawn(crate);
  const late = await party.network.run(joining);
  await party.network.advance(5000);
  expect([late.status, late.all(Crate).length]).toEqual(['connected', 0]);
});

test('a room can set how many entities a guest may own', async () => {
  const party = new Party(undefined, { maxEntitiesPerOwner: 3 });
  const [host, guest] = await party.gather(2);
  const warnings: string[] = [];
  guest.replicas.on('warning', ({ code }) => warnings.push(code));
  for (let count = 0; count < 4; count++) guest.spawn(Crate);
  await party.network.advance(1000);
  expect([host.all(Crate).length, guest.all(Crate).length, warnings]).toEqual([3, 3, ['spawn-refused']]);
  await expect(party.start('odd', { maxEntitiesPerOwner: -1 })).rejects.toEqual(withCode('invalid-argument'));
});
