import { joinRoom, type Room, type RoomOptions } from 'rallynet';
import { double, Player, replicas } from './game.ts';

export type JoinOptions = Omit<RoomOptions, 'replicas'>;

let room: Room;
let me: { x: number };
let tickCount = 0;
const events: string[] = [];

export async function join(name: string, options: JoinOptions = {}) {
  // A loaded machine can stall a page for longer than the default allows a host.
  room = await joinRoom('arena', { replicas, hostTimeoutMs: 10_000, ...options });
  room.handle(double, (value) => value * 2);
  room.on('tick', () => tickCount++);
  room.on('host', () => events.push('host'));
  room.on('leave', () => events.push('leave'));
  room.on('error', (error) => events.push(error.code));
  me = room.spawn(Player, { name });
}

export function move(x: number) {
  me.x = x;
}

export const world = () => Object.fromEntries(room.all(Player).map(({ name, x }) => [name, x]));
export const askHost = (value: number) => room.call(double, value);
export const leave = () => room.leave();

export function state() {
  const { id, isHost, hostId, players } = room;
  return { id, isHost, hostId, players, path: room.peer.getStatistics(hostId)?.path, events };
}

/** Counts the room's ticks, and the firings of a plain timer at the same rate, over a span of time. */
export async function countTicks(spanMs: number) {
  const before = tickCount;
  const startMs = performance.now();
  let plainTicks = 0;
  const plainTimer = setInterval(() => plainTicks++, 50);
  await new Promise((resolve) => setTimeout(resolve, spanMs));
  clearInterval(plainTimer);
  return { ticks: tickCount - before, plainTicks, dueTicks: (performance.now() - startMs) / 50 };
}

/** Starts a join, abandons it after a delay, and joins again at once. Returns how the first join ended. */
export async function joinTwice(name: string, options: JoinOptions, abortAfterMs: number) {
  const abort = new AbortController();
  const first = joinRoom('arena', { replicas, ...options, signal: abort.signal }).then(
    (joined) => joined.leave().then(() => 'joined'),
    (error) => error.code,
  );
  if (abortAfterMs) await new Promise((resolve) => setTimeout(resolve, abortAfterMs));
  abort.abort();
  await join(name, options);
  return first;
}

const step = () => move((me.x + 1) % 1000);

export function keepMoving(isMoving: boolean) {
  if (isMoving) room.on('tick', step);
  else room.off('tick', step);
}
