import { ensureChromium } from '@rallynet/tooling/browser';
import type { Report, Suite } from '../harness/suite.ts';
import { lossySwarm } from './lossy-swarm.ts';
import { ONE_WAY_MS } from './tabs.ts';
import { bulk, join, latency, rate } from './traffic.ts';

const PARTS: Record<string, (report: Report) => Promise<void>> = {
  rate,
  bulk,
  join,
  'latency-0': (report) => latency(report, 0),
  'latency-2': (report) => latency(report, 2),
  'latency-10': (report) => latency(report, 10),
  swarm: (report) => lossySwarm(report, 'a tab'),
  'swarm-node': (report) => lossySwarm(report, 'Node'),
};

/** Two Chromium tabs. `BENCH_PARTS=rate,swarm pnpm bench browser` runs only those parts. */
export const suite: Suite = {
  description:
    'Two Chromium tabs: reliable-ordered messages beside a plain reliable data channel. ' +
    `Latency and swarm run through a UDP relay with ${ONE_WAY_MS} ms and the given loss in each direction`,
  missing(): string | undefined {
    try {
      ensureChromium();
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  },
  async run(report: Report): Promise<void> {
    const names = process.env.BENCH_PARTS?.split(',') ?? Object.keys(PARTS);
    if (!names.every((name) => Object.hasOwn(PARTS, name))) {
      throw new Error(`BENCH_PARTS takes any of ${Object.keys(PARTS).join(',')}.`);
    }
    for (const name of names) await PARTS[name](report);
  },
};
