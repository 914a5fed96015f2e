import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { listRooms } from '@rallynet/transport';
import { expect, test } from 'vitest';
import { join } from '../../testing/clients.ts';
import { corrupter, type Frame, FUZZ_RUNS } from '../../testing/corrupt.ts';
import { manualClock, scriptedSockets } from '../../testing/scripted-socket.ts';
import { Quota } from '../admission/address-quotas.ts';
import { singleInstance } from '../cluster/cluster.ts';
import { resolveConfig } from '../config/config.ts';
import { Directory } from '../rooms/directory.ts';
import { Connection } from './connection.ts';
import { createServices, type Services } from './services.ts';

const hostKey = 'k'.repeat(16);
const base = { version: 1, app: '', room: 'room', token: 't'.repeat(16), status: 'hi', auth: 'auth' };
const settings = { capacity: 9, listed: true, metadata: { map: 'ice', round: 1 } };
const GREETINGS = [
  ['join', { ...base, id: 'b' }],
  ['join', { ...base, ...settings, hostKey, issueJoinCode: true }],
  ['join', { ...base, ...settings, quickMatch: true, password: 'x' }],
  ['join', { ...base, resume: { joinedAtMs: 5, size: 2, settings: { ...settings, joinCode: 'ABCDEF', pool: 'p' } } }],
  ['list', { version: 1, app: '', where: { map: 'ice' }, limit: 10 }],
].map((message) => JSON.stringify(message));
const TRAFFIC: Frame[] = [
  ...['["status","ready"]', '["signal","bystander","hello"]', '["ack","bystander",8192]', '["ping"]', '["leave"]'],
  Buffer.from('\x09bystanderpayload'),
];

/** A connection with no network under it. */
function connect(services: Services, onFrame: (frame: Frame) => void) {
  const close = () => {
    socket.readyState = 3;
  };
  const socket = Object.assign(new EventEmitter(), {
    OPEN: 1,
    readyState: 1,
    bufferedAmount: 0,
    send: onFrame,
    close,
    terminate: close,
  });
  new Connection(services, socket as never, '192.0.2.1', {}, new Quota(1000));
  return {
    socket,
    say: (frame: Frame) => socket.emit('message', Buffer.from(frame), typeof frame !== 'string'),
  };
}

/** Wires the real client to the server, so that it checks all that the server passes on. */
function wire(services: Services, client: ReturnType<typeof scriptedSockets>['sockets'][number]) {
  const { say } = connect(services, (frame) => client.receive(frame));
  client.send = (frame) => queueMicrotask(() => say(frame));
  client.open();
}

test('no input faults the server, upsets a bystander or leaves anything behind', { timeout: 0 }, async () => {
  const { corrupt, pick, below } = corrupter(3);
  const faults: unknown[] = [];
  const limits = { messagesPerSecond: 1_000_000 };
  const config = resolveConfig({
    hostKey,
    settleMs: 0,
    limits,
    log: (entry) => entry.level === 'error' && faults.push(entry),
  });
  const services = createServices(config, new Directory(), singleInstance());
  const { sockets, WebSocket } = scriptedSockets();
  const clock = manualClock();
  const joining = join({ url: 'ws://server.test' }, 'room', { id: 'bystander', WebSocket, clock });
  wire(services, sockets.pop() as never);
  const bystander = await joining;
  clock.step();
  bystander.roster.listen({ onChange() {}, onError: (error) => faults.push(error) });

  let heard = 0;
  for (let inputs = 0; inputs < FUZZ_RUNS && faults.length === 0; ) {
    const { socket, say } = connect(services, () => {});
    const isGreetingCorrupt = below(2) === 0;
    say(isGreetingCorrupt ? corrupt(pick(GREETINGS)) : pick(GREETINGS));
    await nextTurn();
    if (isGreetingCorrupt) inputs++;
    if (isGreetingCorrupt && socket.readyState === 1) {
      const listing = listRooms('ws://server.test', { WebSocket });
      wire(services, sockets.pop() as never);
      await listing;
    }
    for (let count = 0; count < 10 && socket.readyState === 1; count++, inputs++) say(corrupt(pick(TRAFFIC)));
    socket.emit('close', 1006, Buffer.of());
    services.presence.expire(0);
    heard +=
      bystander.signals.splice(0).length + bystander.relayed.splice(0).length + bystander.goodbyes.splice(0).length;
  }
  expect(faults).toEqual([]);
  expect(heard).toBeGreaterThan(FUZZ_RUNS / 100);
  expect([bystander.ids(), bystander.roster.online]).toEqual([['bystander'], true]);
  expect([services.directory.rooms.size, services.directory.seatCount]).toEqual([1, 1]);
});
