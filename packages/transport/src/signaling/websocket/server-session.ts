import type { RallynetError } from '@rallynet/bitstream';
import type { Timer } from '../../contract/clock.ts';
import { MAX_ROOM_SIZE, MAX_SIGNAL_LENGTH } from '../../protocol/limits.ts';
import type { Resume, RoomSettings, ServerMessage, Welcome } from '../../protocol/messages.ts';
import { decodeRelayFrame } from '../../protocol/relay-frame.ts';
import type { IceServer, Signaling, SignalingRequest, SignalingSession } from '../signaling.ts';
import {
  abandoned,
  badReply,
  errorFactory,
  requireLength,
  type SignalingError,
  type SignalingErrorFactory,
} from './errors.ts';
import type { ServerSignalingOptions, WebSocketConstructor } from './options.ts';
import { acknowledge, relayPipe } from './relay-window.ts';
import { type Seat, ServerRoster } from './server-roster.ts';
import { openSocket, type ServerSocket } from './server-socket.ts';
import { sessionMessages } from './session-messages.ts';

/** One silent period earns a ping, and two more end the connection. */
const WATCH_PERIOD_MS = 4000;
/** Back-off stays short for about a minute, so that members are back before a restarted server stops waiting. */
const EAGER_RETRIES = 40;
const EAGER_BACKOFF_MS = 2000;
const PATIENT_BACKOFF_MS = 10_000;
/** A full room, and as many again who are remembered from before an outage. */
const MAX_SEATS = 2 * MAX_ROOM_SIZE;

/** `serverSignaling`, for options that are known to be valid. */
export function sessionsAt(url: string, options: ServerSignalingOptions, ErrorClass: typeof RallynetError): Signaling {
  const signalingError = errorFactory(ErrorClass);
  return {
    join: (request) =>
      new Promise((resolve, reject) => startSession(url, options, signalingError, request, resolve, reject)),
  };
}

/** Joins a room and stays in it, across any number of connections, until closed or refused. */
function startSession(
  url: string,
  options: ServerSignalingOptions,
  signalingError: SignalingErrorFactory,
  { room, id, clock, signal, listener, WebSocket }: SignalingRequest,
  resolve: (session: SignalingSession) => void,
  reject: (error: Error) => void,
): void {
  const token = crypto.getRandomValues(new Uint32Array(4)).join();
  const send: ServerSocket['send'] = (message) => roster.online && socket.send(message);
  const roster = new ServerRoster(room, send, signalingError);
  const { seats } = roster;
  let socket: ServerSocket;
  /** Watches the connection while there is one, and otherwise waits to retry. */
  let timer: Timer | undefined;
  let absenceTimer: Timer | undefined;
  let releaseTimer: Timer | undefined;
  let resume: Resume | undefined;
  let greetedStatus: string;
  let retries = 0;
  let silentPeriods = 0;
  let isClosed = false;
  /** Calls that wait until whoever awaits the join has the session in hand. */
  let held: (() => void)[] | undefined;

  const session = {
    roster,
    iceServers: [] as IceServer[],
    relayTo: undefined as SignalingSession['relayTo'],
    signal(to: string, message: string): void {
      requireLength(message, MAX_SIGNAL_LENGTH, signalingError);
      if (seats.has(to)) send(['signal', to, message]);
    },
    close(): void {
      isClosed = true;
      roster.online = false;
      for (const each of [timer, absenceTimer, releaseTimer]) each?.cancel();
      signal.removeEventListener('abort', abort);
      globalThis.removeEventListener?.('pagehide', onPageHide);
      socket.close(true);
    },
  };

  function abort(): void {
    fail(abandoned(signalingError));
  }

  /** A page that comes back from the browser's cache then reconnects as after any outage. */
  function onPageHide(): void {
    socket.close(true);
    retry();
  }

  function fail(error: Error): void {
    session.close();
    reject(error);
    roster.listener?.onError(error);
  }

  function inTurn(call: () => void): void {
    if (held) held.push(call);
    else if (!isClosed) call();
  }

  function connect(): void {
    const status = roster.status;
    const request = {
      ...options,
      room: roster.room,
      id,
      token,
      status,
      resume: resume && { ...resume, size: seats.size },
    };
    socket = openSocket(
      url,
      { ...options, WebSocket: options.WebSocket ?? (WebSocket as WebSocketConstructor | undefined) },
      'join',
      request,
      sessionMessages(),
      (message) => inTurn(() => receive(message)),
      (error) => inTurn(() => onEnd(error)),
      signalingError,
    );
    greetedStatus = status;
    silentPeriods = 0;
    watch();
  }

  function watch(): void {
    timer = clock.setTimer(WATCH_PERIOD_MS, watch);
    if (++silentPeriods > 3) socket.drop();
    else if (silentPeriods > 1) send(['ping']);
  }

  function onEnd(error: SignalingError): void {
    if (resume && ['signaling-unreachable', 'rate-limited', 'server-busy'].includes(error.code)) retry();
    else fail(error);
  }

  function retry(): void {
    const ceilingMs = Math.min(100 * 2 ** retries, retries++ < EAGER_RETRIES ? EAGER_BACKOFF_MS : PATIENT_BACKOFF_MS);
    timer?.cancel();
    absenceTimer?.cancel();
    timer = clock.setTimer((ceilingMs * (1 + Math.random())) / 2, connect);
    if (!roster.online) return;
    roster.online = false;
    roster.publish();
  }

  function adopt(settings: RoomSettings): void {
    (resume as Resume).settings = settings;
    roster.joinCode = settings.joinCode;
  }

  /** Whatever was in flight to or from `resumed` is lost, so the relay's counts start again. */
  function onResume(resumed: Iterable<Seat>): void {
    for (const seat of resumed) seat.sent = seat.owed = 0;
    inTurn(() => listener.onResume());
    inTurn(() => listener.onRelayReady());
  }

  /** Node hands over several messages in one turn, which would reach the listener before the promise's callbacks. */
  function handOver(): void {
    const calls: (() => void)[] = [];
    held = calls;
    releaseTimer = clock.setTimer(0, () => {
      held = undefined;
      calls.forEach(inTurn);
    });
    signal.removeEventListener('abort', abort);
    globalThis.addEventListener?.('pagehide', onPageHide);
    resolve(session);
  }

  function onWelcome(welcome: Welcome, { id, joinedAtMs }: Seat['member']): void {
    const isFirst = !resume;
    resume = { joinedAtMs } as Resume;
    adopt(welcome.settings);
    roster.id = id;
    roster.room = welcome.room;
    roster.online = true;
    roster.replace(welcome.members);
    session.iceServers = welcome.iceServers;
    // Skipping bytes past the overdraft would break the pipe's order unseen, whereas a resume tells both ends.
    session.relayTo = welcome.relay ? (to) => relayPipe(roster, to, send, () => clock.defer(socket.drop)) : undefined;
    retries = 0;
    if (roster.status !== greetedStatus) send(['status', roster.status]);
    if (isFirst || !welcome.incompleteMs || seats.size > MAX_SEATS) roster.forgetAbsent();
    else {
      absenceTimer = clock.setTimer(welcome.incompleteMs, () => roster.forgetAbsent());
      roster.publish();
    }
    if (isFirst) handOver();
    else onResume(seats.values());
  }

  function onRelay([from, data]: [string, Uint8Array]): void {
    const seat = seats.get(from);
    if (!seat) return;
    acknowledge(seat, data, send);
    listener.onRelay(from, data);
  }

  function onMessage([type, first, second]: ServerMessage): void {
    const seat = seats.get(first as string);
    if (type === 'member') {
      roster.put(first);
      if (seats.size > MAX_SEATS) fail(badReply(signalingError));
      else roster.publish();
    } else if (type === 'settings') {
      adopt(first);
      roster.publish();
    } else if (type === 'ice') session.iceServers = first;
    else if (type === 'probe') send(['ping']);
    else if (!seat) return;
    else if (type === 'signal') listener.onSignal(first, second);
    else if (type === 'resumed') onResume([seat]);
    else if (type === 'ack') {
      seat.sent = Math.max(0, seat.sent - second);
      listener.onRelayReady();
    } else if (type === 'left' && first !== roster.id) {
      seats.delete(first);
      roster.publish();
      if (second) inTurn(() => listener.onGoodbye(first));
    }
  }

  function receive(message: ServerMessage | Uint8Array): void {
    silentPeriods = 0;
    if (message instanceof Uint8Array) {
      const frame = roster.online && decodeRelayFrame(message);
      if (frame) onRelay(frame);
      else fail(badReply(signalingError));
    } else if (message[0] === 'welcome') {
      const welcome = message[1];
      const self = welcome.members.find((member) => member.id === welcome.id);
      if (!self || roster.online) fail(badReply(signalingError));
      else if (resume && self.id !== roster.id)
        fail(signalingError('id-taken', 'The server changed our id. Join again.'));
      else onWelcome(welcome, self);
    } else if (roster.online) onMessage(message);
    else fail(badReply(signalingError));
  }

  if (signal.aborted) throw abandoned(signalingError);
  connect();
  signal.addEventListener('abort', abort);
}
