import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { freePort } from '@rallynet/tooling/system';
import { serve } from 'rallynet/server';
import type { Report, Suite } from '../harness/suite.ts';
import { type HostSample, TICK_RATE } from './game.ts';

const SMALL = 6;
const LARGE = 64;
const WARM_UP_MS = 5000;
const SPAN_MS = 10_000;
const PATIENCE_MS = 90_000;
const MEGABYTE = 1e6;

/** The child's next message. Rejects if it ends or hangs instead. */
async function reply<Message>(child: ChildProcess): Promise<Message> {
  const ended = new AbortController();
  const onExit = (): void => ended.abort(new Error('A process of the benchmark ended early.'));
  child.once('exit', onExit);
  const [message] = await once(child, 'message', {
    signal: AbortSignal.any([ended.signal, AbortSignal.timeout(PATIENCE_MS)]),
  });
  child.off('exit', onExit);
  return message;
}

/** Samples a fresh host while it is empty, and again with `clientCount` players. */
async function measure(clientCount: number): Promise<{ empty: HostSample; full: HostSample }> {
  const server = await serve({ port: 0, settleMs: 0, log: () => {} });
  const children: ChildProcess[] = [];
  const start = async (file: string, parameter: number): Promise<ChildProcess> => {
    const child = fork(new URL(file, import.meta.url), [server.url, String(parameter)], {
      execArgv: [...process.execArgv, '--import', new URL('../harness/module-hooks.ts', import.meta.url).href],
    });
    children.push(child);
    await reply(child);
    return child;
  };
  try {
    const host = await start('host.ts', await freePort());
    const sample = (spanMs: number): Promise<HostSample> => {
      host.send(spanMs);
      return reply(host);
    };
    const empty = await sample(WARM_UP_MS);
    await start('clients.ts', clientCount);
    await sample(WARM_UP_MS);
    return { empty, full: await sample(SPAN_MS) };
  } finally {
    for (const child of children) child.kill();
    await server.close();
  }
}

async function reportSize(report: Report, count: number): Promise<{ cpuMs: number; heapBytes: number }> {
  const { empty, full } = await measure(count);
  const figure = (name: string, unit: string, value: number, atLeast?: number): void =>
    report.figure({ name: `${count} clients: ${name}`, unit, value, atLeast });
  const heapBytes = full.heapBytes - empty.heapBytes;
  figure('on a direct path', 'clients', full.directCount, count);
  figure('tick rate', 'Hz', full.ticksPerSecond, TICK_RATE * 0.95);
  figure('CPU a tick, all threads', 'ms', full.cpuMsPerTick);
  figure('JavaScript thread busy a tick', 'ms', full.busyMsPerTick);
  figure('heap over an empty host', 'MB', heapBytes / MEGABYTE);
  // Not a difference: an empty host still holds the pages that loading TypeScript used, and frees them later.
  figure('resident, with the TypeScript loader', 'MB', full.residentBytes / MEGABYTE);
  figure('payload to each client', 'B/s', full.payloadBytesPerSecond / count);
  return { cpuMs: full.cpuMsPerTick, heapBytes };
}

export const suite: Suite = {
  description: `A Node host on one UDP port at ${TICK_RATE} Hz; each WebRTC client moves an avatar that all others see`,
  missing(): string | undefined {
    try {
      createRequire(import.meta.url)('node-datachannel');
    } catch {
      return 'node-datachannel, which has no build for this platform or was not installed';
    }
  },
  async run(report): Promise<void> {
    const small = await reportSize(report, SMALL);
    const large = await reportSize(report, LARGE);
    report.figure({ name: 'growth of CPU a tick', unit: 'times', value: large.cpuMs / small.cpuMs });
    report.figure({ name: 'growth of heap', unit: 'times', value: large.heapBytes / small.heapBytes });
    const updates = (LARGE * (LARGE - 1)) / (SMALL * (SMALL - 1));
    report.note(
      `Connections grow ${(LARGE / SMALL).toFixed(1)} times, and entity updates ${updates.toFixed(0)} times.`,
    );
  },
};
