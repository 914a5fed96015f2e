import type { Timer } from '../../contract/clock.ts';
import type { Pipe } from '../../contract/link.ts';
import type { Member, RosterListener } from '../../contract/roster.ts';
import {
  MAX_RELAY_BYTES,
  MAX_ROOM_SIZE,
  MAX_SIGNAL_LENGTH,
  MAX_STATUS_LENGTH,
  RELAY_ACK_BYTES,
  RELAY_FRAME_COST_BYTES,
  RELAY_OVERDRAFT_BYTES,
  RELAY_WINDOW_BYTES,
} from '../../protocol/limits.ts';
import type { Resume, RoomSettings, ServerMessage, Welcome } from '../../protocol/messages.ts';
import { decodeRelayFrame, encodeRelayFrame } from '../../protocol/relay-frame.ts';
import type { IceServer, SignalingRequest, SignalingSession } from '../signaling.ts';
import { abandoned, badReply, type SignalingError, signalingError } from './errors.ts';
import type { ServerSignalingOptions } from './options.ts';
import { openSocket, type ServerSocket } from './server-socket.ts';
import { sessionMessages } from './session-messages.ts';

/** Pages cannot see WebSocket pings. So one silent period earns a ping of our own, and two more end the connection. */
const WATCH_PERIOD_MS = 4000;
/** Back-off stays short for about a minute, so that members are back before a restarted server stops waiting. */
const EAGER_RETRIES = 40;
const EAGER_BACKOFF_MS = 2000;
const PATIENT_BACKOFF_MS = 10_000;

/** A member, with the relayed bytes that it has yet to acknowledge to us, and we to it. */
interface Seat {
  member: Member;
  sent: number;
  owed: number;
  /** Known from before an outage, and not yet back on the server's roster. */
  absent?: boolean;
}

function requireLength(value: string, maxLength: number): void {
  if (value.length > maxLength) throw signalingError('invalid-argument', `Send at most ${maxLength} characters.`);
}

/** Joins a room and stays in it, across any number of connections, until closed or refused. */
export function startSession(
  url: string,
  options: ServerSignalingOptions,
  { room, id, clock, signal, listener }: SignalingRequest,
  resolve: (session: SignalingSession) => void,
  reject: (error: Error) => void,
): void {
  const token = crypto.getRandomValues(new Uint32Array(4)).join();
  const seats = new Map<string, Seat>();
  let socket: ServerSocket;
  /** Watches the connection while there is one, and otherwise waits to retry. */
  let timer: Timer | undefined;
  let absenceTimer: Timer | undefined;
  let releaseTimer: Timer | undefined;
  let rosterListener: RosterListener | undefined;
  let resume: Resume | undefined;
  let status = '';
  let retries = 0;
  let silentPeriods = 0;
  let isClosed = false;
  /** Calls that wait until whoever awaits the join has the session in hand. */
  let held: (() => void)[] | undefined;

  const send: ServerSocket['send'] = (message) => roster.online && socket.send(message);
  const roster = {
    room,
    id: '',
    joinCode: undefined as string | undefined,
    members: [] as Member[],
    online: false,
    setStatus(value: string): void {
      requireLength(value, MAX_STATUS_LENGTH);
      if (value !== status) send(['status', value]);
      status = value;
    },
    listen(value: RosterListener): void {
      rosterListener = value;
    },
  };
  const session = {
    roster,
    iceServers: [] as IceServer[],
    relayTo: undefined as SignalingSession['relayTo'],
    signal(to: string, message: string): void {
      requireLength(message, MAX_SIGNAL_LENGTH);
      if (seats.has(to)) send(['signal', to, message]);
    },
    close(): void {
      isClosed = true;
      roster.online = false;
      timer?.cancel();
      absenceTimer?.cancel();
      releaseTimer?.cancel();
      signal.removeEventListener('abort', abort);
      globalThis.removeEventListener?.('pagehide', onPageHide);
      socket.close(true);
    },
  };

  function relayTo(to: string): Pipe {
    return {
      maxBytes: MAX_RELAY_BYTES,
      canSend: () => roster.online && (seats.get(to)?.sent ?? Infinity) < RELAY_WINDOW_BYTES,
      send(data: Uint8Array): void {
        const seat = seats.get(to);
        if (!seat || !roster.online || data.length > MAX_RELAY_BYTES) return;
        seat.sent += data.length + RELAY_FRAME_COST_BYTES;
        // Skipping bytes would break the pipe's order unseen, whereas a resume tells both ends.
        if (seat.sent > RELAY_OVERDRAFT_BYTES) clock.defer(socket.drop);
        else send(encodeRelayFrame(to, data));
      },
    };
  }

  function abort(): void {
    fail(abandoned());
  }

  /** A page that comes back from the browser's cache then reconnects as after any outage. */
  function onPageHide(): void {
    socket.close(true);
    retry();
  }

  function fail(error: Error): void {
    session.close();
    reject(error);
    rosterListener?.onError(error);
  }

  function publish(): void {
    roster.members = [...seats.values()]
      .map((seat) => seat.member)
      .sort((a, b) => a.joinedAtMs - b.joinedAtMs || (a.id < b.id ? -1 : 1));
    rosterListener?.onChange();
  }

  function retry(): void {
    const ceilingMs = Math.min(100 * 2 ** retries, retries++ < EAGER_RETRIES ? EAGER_BACKOFF_MS : PATIENT_BACKOFF_MS);
    timer?.cancel();
    absenceTimer?.cancel();
    timer = clock.setTimer((ceilingMs * (1 + Math.random())) / 2, connect);
    if (!roster.online) return;
    roster.online = false;
    publish();
  }

  function watch(): void {
    timer = clock.setTimer(WATCH_PERIOD_MS, watch);
    if (++silentPeriods > 3) socket.drop();
    else if (silentPeriods > 1) send(['ping']);
  }

  function inTurn(call: () => void): void {
    if (held) held.push(call);
    else if (!isClosed) call();
  }

  function connect(): void {
    const sentStatus = status;
    socket = openSocket(
      url,
      options,
      'join',
      { ...options, room: roster.room, id, token, status, resume: resume && { ...resume, size: seats.size } },
      sessionMessages(),
      (message) => inTurn(() => receive(message, sentStatus)),
      (error) => inTurn(() => onEnd(error)),
    );
    silentPeriods = 0;
    watch();
  }

  function onEnd(error: SignalingError): void {
    if (resume && ['signaling-unreachable', 'rate-limited', 'server-busy'].includes(error.code)) retry();
    else fail(error);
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

  function forgetAbsent(): void {
    for (const [key, seat] of seats) if (seat.absent) seats.delete(key);
    publish();
  }

  function onWelcome(welcome: Welcome, sentStatus: string): void {
    const self = welcome.members.find((member) => member.id === welcome.id);
    const isFirst = !resume;
    if (!self || seats.size > 2 * MAX_ROOM_SIZE) return fail(badReply());
    if (!isFirst && self.id !== roster.id)
      return fail(signalingError('id-taken', 'The server changed our id. Rejoin.'));
    for (const seat of seats.values()) seat.absent = true;
    for (const member of welcome.members) seats.set(member.id, { member, sent: 0, owed: 0 });
    resume = { joinedAtMs: self.joinedAtMs } as Resume;
    adopt(welcome.settings);
    roster.id = self.id;
    roster.room = welcome.room;
    roster.online = true;
    session.iceServers = welcome.iceServers;
    session.relayTo = welcome.relay ? relayTo : undefined;
    retries = 0;
    if (status !== sentStatus) send(['status', status]);
    if (isFirst) {
      signal.removeEventListener('abort', abort);
      globalThis.addEventListener?.('pagehide', onPageHide);
      publish();
      // Node hands over several messages in one turn, which would reach the listener before the promise's callbacks.
      const calls: (() => void)[] = [];
      held = calls;
      releaseTimer = clock.setTimer(0, () => {
        held = undefined;
        calls.forEach(inTurn);
      });
      return resolve(session);
    }
    if (welcome.incompleteMs) {
      absenceTimer = clock.setTimer(welcome.incompleteMs, forgetAbsent);
      publish();
    } else forgetAbsent();
    onResume(seats.values());
  }

  function onRelay(frame: Uint8Array): void {
    const parts = decodeRelayFrame(frame);
    if (!parts) return fail(badReply());
    const [from, data] = parts;
    const seat = seats.get(from);
    if (!seat) return;
    seat.owed += data.length + RELAY_FRAME_COST_BYTES;
    if (seat.owed >= RELAY_ACK_BYTES) {
      send(['ack', from, seat.owed]);
      seat.owed = 0;
    }
    listener.onRelay(from, data);
  }

  function receive(message: ServerMessage | Uint8Array, sentStatus: string): void {
    silentPeriods = 0;
    if (roster.online === (message[0] === 'welcome')) return fail(badReply());
    if (message instanceof Uint8Array) return onRelay(message);
    const seat = seats.get(message[1] as string);
    switch (message[0]) {
      case 'welcome':
        return onWelcome(message[1], sentStatus);
      case 'member': {
        const member = message[1];
        seats.set(member.id, { sent: 0, owed: 0, ...seats.get(member.id), member, absent: false });
        return seats.size > 2 * MAX_ROOM_SIZE ? fail(badReply()) : publish();
      }
      case 'left':
        if (message[1] === roster.id || !seats.delete(message[1])) return;
        publish();
        if (message[2]) inTurn(() => listener.onGoodbye(message[1]));
        return;
      case 'resumed':
        return onResume(seat ? [seat] : []);
      case 'settings':
        adopt(message[1]);
        return publish();
      case 'ice':
        session.iceServers = message[1];
        return;
      case 'signal':
        if (seat) listener.onSignal(message[1], message[2]);
        return;
      case 'ack':
        if (seat) seat.sent = Math.max(0, seat.sent - message[2]);
        return listener.onRelayReady();
    }
  }

  if (signal.aborted) throw abandoned();
  connect();
  signal.addEventListener('abort', abort);
}
