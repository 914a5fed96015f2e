import { defineReplica, defineRpc, field, joinRoom, type Room, type RoomOptions, utf8 } from 'rallynet';

const position = field.float({ min: 0, max: 1_000_000, step: 0.1 });
const Player = defineReplica('Player', { name: field.string(), x: position });
const Clock = defineReplica('Clock', { ticks: field.int() }, { onOwnerLeave: 'keep' });
const greet = defineRpc('greet', { args: utf8, reply: utf8 });

/** Everything that this page has handed to signaling. */
const signaled: string[] = [];
const { postMessage } = BroadcastChannel.prototype;
BroadcastChannel.prototype.postMessage = function (message) {
  signaled.push(JSON.stringify(message));
  postMessage.call(this, message);
};

let room: Room;
let me: InstanceType<typeof Player>;
let firstClock: InstanceType<typeof Clock> | undefined;
/** When the world's clock last moved on this page, and the longest that it has stood still. */
let lastMove = { ticks: 0, atMs: 0 };
let longestPauseMs = 0;

export async function join(name: string, options: Partial<RoomOptions> = {}, atMs = 0) {
  await new Promise((resolve) => setTimeout(resolve, Math.max(0, atMs - Date.now())));
  room = await joinRoom('lobby', { replicas: [Player, Clock], ...options });
  me = room.all(Player).find(({ owner }) => owner === room.id) ?? room.spawn(Player, { name });
  room.handle(greet, (text) => `${text}, says ${name}`);
  if (room.isHost) room.spawn(Clock);
  room.on('tick', () => {
    const [clock] = room.all(Clock);
    firstClock ??= clock;
    if (clock?.hasAuthority) clock.ticks++;
    if (!clock || clock.ticks === lastMove.ticks) return;
    if (lastMove.atMs) longestPauseMs = Math.max(longestPauseMs, performance.now() - lastMove.atMs);
    lastMove = { ticks: clock.ticks, atMs: performance.now() };
  });
  return room.id;
}

export function moveTo(x: number) {
  me.x = x;
}

export function drawn() {
  return Object.fromEntries(room.all(Player).map((player) => [player.name, room.smoothed(player).x]));
}

export function standing() {
  const [clock] = room.all(Clock);
  return {
    hostId: room.hostId,
    players: room.players.length,
    status: room.status,
    isSameClock: room.all(Clock).length === 1 && clock === firstClock,
    isClockRunning: clock?.owner === room.hostId && performance.now() - lastMove.atMs < 200,
  };
}

export function takeLongestPauseMs() {
  const pauseMs = longestPauseMs;
  longestPauseMs = 0;
  return pauseMs;
}

export function call(to: string, text: string) {
  return room.call(greet, text, { to });
}

export function signaledText() {
  return signaled.join('\n');
}
