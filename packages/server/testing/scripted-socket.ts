import type { Clock } from '@rallynet/transport';
import type { Frame } from './corrupt.ts';

/** A WebSocket class with no network, whose far end the test plays. */
export function scriptedSockets() {
  const sockets: ScriptedSocket[] = [];
  class ScriptedSocket {
    readonly OPEN = 1;
    readonly url: string;
    readyState = 0;
    sent: Frame[] = [];
    onopen?: () => void;
    onclose?: () => void;
    onmessage?: (event: { data: string | ArrayBuffer }) => void;

    constructor(url: string) {
      this.url = url;
      sockets.push(this);
    }

    send(frame: Frame) {
      if (this.readyState === 0) throw new Error('Sent while still connecting.');
      this.sent.push(frame);
    }

    close() {
      this.readyState = 3;
    }

    open() {
      this.readyState = 1;
      this.onopen?.();
    }

    receive(frame: Frame | unknown[]) {
      const data = Array.isArray(frame) ? JSON.stringify(frame) : frame;
      this.onmessage?.({ data: typeof data === 'string' ? data : Uint8Array.from(data).buffer });
    }
  }
  return { sockets, WebSocket: ScriptedSocket };
}

/** A clock that moves only when told to. */
export function manualClock() {
  const pending = new Set<{ dueMs: number; callback: () => void }>();
  let nowMs = 0;
  const clock: Clock = {
    now: () => nowMs,
    defer: queueMicrotask,
    setTimer(delayMs, callback) {
      const timer = { dueMs: nowMs + delayMs, callback };
      pending.add(timer);
      return { cancel: () => pending.delete(timer) };
    },
  };
  /** Runs the next timer, and returns how far time moved. */
  function step() {
    const [timer] = [...pending].sort((a, b) => a.dueMs - b.dueMs);
    const elapsedMs = timer.dueMs - nowMs;
    nowMs = timer.dueMs;
    pending.delete(timer);
    timer.callback();
    return elapsedMs;
  }
  return { ...clock, pending, step };
}

export const member = (id: string) => ({ id, joinedAtMs: 1000, status: '', dedicated: false });

export const ICE_SERVERS = [{ urls: ['turn:127.0.0.1:3478'], username: 'user', credential: 'secret' }];

export const WELCOME = [
  'welcome',
  {
    id: 'me',
    room: 'room',
    settings: { capacity: 8, listed: true, metadata: { map: 'ice' }, joinCode: 'ABCDEF' },
    members: [member('a'), member('me')],
    iceServers: ICE_SERVERS,
    relay: true,
    incompleteMs: 100,
  },
];
