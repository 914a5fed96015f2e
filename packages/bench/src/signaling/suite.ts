import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Clock, type SignalingListener, serverSignaling, type Timer } from 'rallynet/transport';
import { WebSocket } from 'ws';
import { percentile } from '../harness/measure.ts';
import type { Suite } from '../harness/suite.ts';
import type { Usage } from './server-process.ts';

const CONNECTIONS = 10_000;
const ROOM_SIZE = 8;
/** Joins under way at once while the server fills. */
const CONCURRENT_JOINS = 16;
/** Joins made one at a time, on the full server. */
const LONE_JOINS = 200;
/** Past the idle timeout, so that a connection that is not kept alive would be lost. */
const HOLD_MS = 20_000;
const STATUS = 's'.repeat(64);
const SIGNAL = 's'.repeat(700);
const MEGABYTE = 1e6;

/** Connects, and resolves once the server has answered, with a way to leave. */
type Join = (url: string, index: number) => Promise<() => void>;

interface Run {
  empty: Usage;
  filled: Usage;
  held: Usage;
  fillMs: number;
  fillLatenciesMs: number[];
  loneLatenciesMs: number[];
}

const clock: Clock = {
  now: () => performance.now(),
  defer: queueMicrotask,
  setTimer(delayMs, callback): Timer {
    const timer = setTimeout(callback, delayMs);
    return { cancel: () => clearTimeout(timer) };
  },
};

function joinRooms(onResume: () => void): Join {
  const ignore = (): void => {};
  const listener: SignalingListener = {
    onSignal: ignore,
    onRelay: ignore,
    onRelayReady: ignore,
    onGoodbye: ignore,
    onResume,
  };
  return async (url, index) => {
    const room = `room ${Math.floor(index / ROOM_SIZE)}`;
    const { signal } = new AbortController();
    const session = await serverSignaling(url, { WebSocket }).join({ room, clock, signal, listener });
    session.roster.setStatus(STATUS);
    session.signal(session.roster.members[0].id, SIGNAL);
    return () => session.close();
  };
}

const joinEcho: Join = async (url) => {
  const socket = new WebSocket(url);
  await once(socket, 'open');
  socket.send(SIGNAL);
  await once(socket, 'message');
  return () => socket.terminate();
};

async function measure(kind: 'ours' | 'echo', join: Join): Promise<Run> {
  const child = fork(new URL('server-process.ts', import.meta.url), [kind]);
  const reply = async (): Promise<Usage> => (await once(child, 'message', { signal: AbortSignal.timeout(60_000) }))[0];
  const usage = (): Promise<Usage> => {
    child.send('report');
    return reply();
  };
  const leaves: (() => void)[] = [];
  try {
    const empty = await reply();
    let started = 0;
    const joinUpTo = async (total: number, latenciesMs: number[]): Promise<void> => {
      while (started < total) {
        const startMs = performance.now();
        leaves.push(await join(empty.url, started++));
        latenciesMs.push(performance.now() - startMs);
      }
    };
    const fillLatenciesMs: number[] = [];
    const loneLatenciesMs: number[] = [];
    const startMs = performance.now();
    await Promise.all(Array.from({ length: CONCURRENT_JOINS }, () => joinUpTo(CONNECTIONS, fillLatenciesMs)));
    const fillMs = performance.now() - startMs;
    const filled = await usage();
    await sleep(HOLD_MS);
    const held = await usage();
    await joinUpTo(CONNECTIONS + LONE_JOINS, loneLatenciesMs);
    return { empty, filled, held, fillMs, fillLatenciesMs, loneLatenciesMs };
  } finally {
    for (const leave of leaves) leave();
    child.kill();
  }
}

export const suite: Suite = {
  description:
    '10,000 real clients on one instance over loopback, in rooms of 8, each sending a status and a signal. The peer is ' +
    'a bare ws server that echoes one message: the floor for any Node WebSocket server',
  async run(report): Promise<void> {
    let resumes = 0;
    const ours = await measure(
      'ours',
      joinRooms(() => resumes++),
    );
    const echo = await measure('echo', joinEcho);
    const compare = (name: string, unit: string, read: (run: Run) => number, rest: object = {}): void =>
      report.compare({ name, unit, ours: read(ours), peer: 'bare ws', theirs: read(echo), ...rest });

    report.figure({ name: 'connections held for 20 s', unit: '', value: ours.held.connections, atLeast: CONNECTIONS });
    report.figure({ name: 'reconnections seen', unit: '', value: resumes, atMost: 0 });
    compare('peak resident memory', 'MB', (run) => run.held.peakResidentBytes / MEGABYTE, { atMost: 400 });
    compare(
      'memory for each connection',
      'KB',
      (run) => (run.held.residentBytes - run.empty.residentBytes) / CONNECTIONS / 1000,
    );
    compare('join on the full server, p50', 'ms', (run) => percentile(run.loneLatenciesMs, 0.5));
    compare('join on the full server, p99', 'ms', (run) => percentile(run.loneLatenciesMs, 0.99));
    compare(`join with ${CONCURRENT_JOINS} at once, p99`, 'ms', (run) => percentile(run.fillLatenciesMs, 0.99));
    compare('joins a second', '/s', (run) => (CONNECTIONS * 1000) / run.fillMs, { better: 'higher' });
    compare('server CPU for each join', 'ms', (run) => (run.filled.cpuMs - run.empty.cpuMs) / CONNECTIONS);
    report.figure({
      name: 'CPU to hold them',
      unit: '% of a core',
      value: ((ours.held.cpuMs - ours.filled.cpuMs) * 100) / HOLD_MS,
    });
    report.note(
      'Resident memory is the whole process, with the TypeScript loader. Each side needs over 10,200 open files.',
    );
  },
};
