import { listRooms, type SignalingSession, serverSignaling } from '@rallynet/transport';
import { RallynetError } from '@rallynet/transport/protocol';
import { expect, test } from 'vitest';
import { corrupter, type Frame, FUZZ_RUNS } from '../../testing/corrupt.ts';
import { ICE_SERVERS, manualClock, member, scriptedSockets, WELCOME } from '../../testing/scripted-socket.ts';

const TRAFFIC: Frame[] = [
  ...[
    WELCOME,
    ['member', member('b')],
    ['left', 'a', true],
    ['resumed', 'a'],
    ['settings', { capacity: 2, listed: false, metadata: {}, joinCode: 'ABCDEF' }],
    ['ice', ICE_SERVERS],
    ['signal', 'a', 'hello'],
    ['ack', 'a', 8192],
    ['error', 'room-full', 'The room is full.'],
    ['pong'],
  ].map((message) => JSON.stringify(message)),
  Buffer.from('\x01apayload'),
];

/** Cheaper than `expect`, which matters a million times over. */
function check(isTrue: unknown, frame: Frame) {
  if (!isTrue) throw new Error(`Failed on ${JSON.stringify(frame)}`);
}

const isTyped = (error: unknown) => error instanceof RallynetError && typeof error.code === 'string';

function isSound({ roster, iceServers }: SignalingSession) {
  return (
    roster.members.some(({ id }) => id === roster.id) &&
    roster.members.every(
      ({ id, joinedAtMs, status, dedicated }) =>
        typeof id === 'string' && Number.isFinite(joinedAtMs) && status.length <= 256 && typeof dedicated === 'boolean',
    ) &&
    ['string', 'undefined'].includes(typeof roster.joinCode) &&
    iceServers.every(({ urls }) => [urls].flat().every((url) => typeof url === 'string'))
  );
}

test('a session stays sound, or ends in a typed error, whatever the server sends', { timeout: 0 }, async () => {
  const { corrupt, pick, below } = corrupter(1);
  const counts = { inputs: 0, errors: 0, survived: 0 };
  while (counts.inputs < FUZZ_RUNS) {
    const { sockets, WebSocket } = scriptedSockets();
    const clock = manualClock();
    let frame = below(3) ? TRAFFIC[0] : corrupt(TRAFFIC[0]);
    let isOver = false;
    const onError = (error: unknown) => {
      check(isTyped(error) && !isOver, frame);
      isOver = true;
      counts.errors++;
    };
    const listener = {
      onSignal: (from: string, text: string) => check(typeof from === 'string' && typeof text === 'string', frame),
      onRelay: (from: string, data: Uint8Array) => check(from && data.length <= 16_384, frame),
      onGoodbye: (id: string) => check(typeof id === 'string', frame),
      onRelayReady() {},
      onResume() {},
    };
    const request = { room: 'room', clock, signal: new AbortController().signal, listener };
    const joining = serverSignaling('ws://server.test', { WebSocket }).join(request);
    sockets[0].open();
    sockets[0].receive(frame);
    if (frame !== TRAFFIC[0]) counts.inputs++;
    while (clock.pending.size && clock.step() > 0);
    const session = await joining.catch(onError);
    if (session) {
      session.roster.listen({ onChange() {}, onError });
      for (let count = 0; count < 20 && !isOver; count++) {
        if (below(10) === 0) {
          sockets.at(-1)?.onclose?.();
          clock.step();
          sockets.at(-1)?.open();
        }
        frame = corrupt(session.roster.online ? pick(TRAFFIC) : TRAFFIC[0]);
        sockets.at(-1)?.receive(frame);
        check(isSound(session), frame);
        counts.inputs++;
        if (!isOver) counts.survived++;
      }
      session.close();
    }
    check(clock.pending.size === 0 && sockets.every((socket) => socket.readyState === 3), frame);
  }
  expect(Math.min(counts.errors, counts.survived)).toBeGreaterThan(FUZZ_RUNS / 20);
});

test('a listing is sound, or a typed error', { timeout: 0 }, async () => {
  const { corrupt } = corrupter(2);
  const room = {
    name: 'room',
    members: 1,
    capacity: 4,
    hasPassword: false,
    dedicated: false,
    metadata: { map: 'ice' },
  };
  const valid = JSON.stringify(['rooms', [room, room]]);
  let accepted = 0;
  for (let run = 0; run < FUZZ_RUNS; run++) {
    const { sockets, WebSocket } = scriptedSockets();
    const listing = listRooms('ws://server.test', { WebSocket });
    const frame = corrupt(valid);
    sockets[0].open();
    sockets[0].receive(frame);
    sockets[0].onclose?.();
    const rooms = await listing.catch((error) => check(isTyped(error), frame));
    if (rooms) accepted++;
    for (const { name, members, metadata } of rooms ?? []) {
      const isFlat = Object.values(metadata).every((value) => typeof value !== 'object');
      check(typeof name === 'string' && members >= 0 && isFlat, frame);
    }
  }
  expect(accepted).toBeGreaterThan(FUZZ_RUNS / 20);
});
