import { once } from 'node:events';
import { type Clock, type ServerSignalingOptions, serverSignaling } from '@rallynet/transport';
import { createClient } from '@redis/client';
import { onTestFinished, vi } from 'vitest';
import { type ClientOptions, WebSocket } from 'ws';
import type { ServeOptions } from '../src/index.ts';
import { startServer } from './servers.ts';

/** Real time, sped up by `speed`, with a count of the timers that are pending. */
export function testClock(speed = 1) {
  const pending = new Set<NodeJS.Timeout>();
  const clock: Clock = {
    now: () => performance.now() * speed,
    defer: queueMicrotask,
    setTimer(delayMs, callback) {
      const timer = setTimeout(() => pending.delete(timer) && callback(), delayMs / speed);
      pending.add(timer);
      return { cancel: () => pending.delete(timer) && clearTimeout(timer) };
    },
  };
  return { ...clock, pending };
}

/** Waits for an assertion to hold. */
export function eventually<T>(assertion: () => T) {
  return vi.waitFor(assertion, { timeout: 30_000, interval: 5 });
}

/** Stops a fixture when the test ends. */
export async function scoped<T extends { stop(): unknown }>(starting: Promise<T>) {
  const fixture = await starting;
  onTestFinished(async () => void (await fixture.stop()));
  return fixture;
}

/** A connection of the test's own to a Redis. */
export async function connectTo({ url }: { url: string }) {
  const client = await createClient({ url, RESP: 3, maintNotifications: 'disabled' }).connect();
  onTestFinished(() => client.destroy());
  return client;
}

export function testServer(options?: ServeOptions) {
  return scoped(startServer(options));
}

export type JoinOptions = ServerSignalingOptions & { id?: string; signal?: AbortSignal; clock?: Clock };
export type Player = Awaited<ReturnType<typeof join>>;

/** Joins with the real client, records all that it hears, and leaves when the test ends. */
export async function join({ url }: { url: string }, room = 'room', options: JoinOptions = {}) {
  const { id, signal = new AbortController().signal, clock = testClock(), ...rest } = options;
  const heard = {
    signals: [] as [string, string][],
    relayed: [] as [string, Uint8Array][],
    goodbyes: [] as string[],
    errors: [] as Error[],
    /** The ids on the roster after each change. */
    rosters: [] as string[][],
    resumes: 0,
    onRelayReady: () => {},
  };
  const session = await serverSignaling(url, { WebSocket, ...rest }).join({
    room,
    id,
    clock,
    signal,
    listener: {
      onSignal: (from, message) => heard.signals.push([from, message]),
      onRelay: (from, data) => heard.relayed.push([from, data]),
      onRelayReady: () => heard.onRelayReady(),
      onResume: () => heard.resumes++,
      onGoodbye: (who) => heard.goodbyes.push(who),
    },
  });
  onTestFinished(() => session.close());
  const { roster } = session;
  const ids = () => roster.members.map((member) => member.id);
  roster.listen({ onChange: () => heard.rosters.push(ids()), onError: (error) => heard.errors.push(error) });
  return Object.assign(heard, { session, roster, id: roster.id, ids });
}

/** 'joined', or the code that the join failed with. */
export function outcome(joining: Promise<unknown>) {
  return joining.then(
    () => 'joined',
    (error) => error.code as string,
  );
}

/** A bare WebSocket, for saying what the real client never would. */
export async function rawClient({ url }: { url: string }, options?: ClientOptions) {
  const socket = new WebSocket(url, options);
  const messages: unknown[][] = [];
  socket.on('message', (data, isBinary) => messages.push(isBinary ? ['binary', data] : JSON.parse(String(data))));
  socket.on('error', () => {});
  onTestFinished(() => socket.terminate());
  const closed = new Promise<number>((resolve) => socket.once('close', resolve));
  await once(socket, 'open');
  const send = (...message: unknown[]) => socket.send(JSON.stringify(message));
  return {
    socket,
    messages,
    closed,
    send,
    /** Resolves with the welcome, or with the code of the refusal. */
    async join(request: object = {}) {
      send('join', { version: 1, room: 'room', token: crypto.randomUUID(), ...request });
      await Promise.race([messages.length || once(socket, 'message'), closed]);
      return messages[0]?.[1] as { id: string; members: { id: string }[]; [field: string]: unknown };
    },
    /** Resolves, once the server has closed the connection, with the code that it gave. */
    refusal: () => closed.then(() => messages.find(([type]) => type === 'error')?.[1]),
  };
}
