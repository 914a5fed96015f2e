import { interleave, percentile } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import type * as Traffic from './page/traffic.page.ts';
import { delayingRelay, ONE_WAY_MS, type Tabs, watchLateness, withTabs } from './tabs.ts';

type TrafficTabs = Tabs<typeof Traffic>;

const PAGE = new URL('./page/traffic.page.ts', import.meta.url);
const CONTENDERS: Traffic.Contender[] = ['rallynet', 'plain'];
const PLAIN = 'plain channel';
const FLOOD_MS = 1000;
const BULK_MESSAGE_BYTES = 16_384;

let connections = 0;

/** Resolves to the milliseconds from dialling to a first echo. */
async function connect({ sender, receiver }: TrafficTabs, contender: Traffic.Contender): Promise<number> {
  const name = `bench-${connections++}`;
  await receiver.call.prepare(contender, name, 'receiver');
  await sender.call.prepare(contender, name, 'sender');
  return sender.call.dial(contender);
}

function bothOf(
  measure: (contender: Traffic.Contender) => Promise<number>,
  options: { rounds: number; warmups: number },
): Promise<{ ours: number; theirs: number }> {
  return interleave({ ours: () => measure('rallynet'), theirs: () => measure('plain') }, options);
}

/** Each contender's median messages a second, times `scale`, from the first send to the last arrival. */
async function floodRates(tabs: TrafficTabs, bytes: number, scale: number): Promise<{ ours: number; theirs: number }> {
  for (const contender of CONTENDERS) await connect(tabs, contender);
  const measure = async (contender: Traffic.Contender): Promise<number> => {
    await tabs.receiver.call.expectMessages(contender, bytes);
    const { count, startMs } = await tabs.sender.call.flood(contender, bytes, FLOOD_MS);
    const { lastAtMs } = await tabs.receiver.call.collect(contender, count);
    return (scale * 1000 * count) / (lastAtMs - startMs);
  };
  return bothOf(measure, { rounds: 5, warmups: 1 });
}

/** 32-byte messages, as fast as they go. */
export function rate(report: Report): Promise<void> {
  return withTabs(PAGE, undefined, async (tabs: TrafficTabs) => {
    const rates = await floodRates(tabs, 32, 1);
    report.compare({ name: '32-byte messages', unit: '/s', better: 'higher', peer: PLAIN, atLeast: 10, ...rates });
  });
}

/** 16 KiB messages, as fast as they go. */
export function bulk(report: Report): Promise<void> {
  return withTabs(PAGE, undefined, async (tabs: TrafficTabs) => {
    const rates = await floodRates(tabs, BULK_MESSAGE_BYTES, BULK_MESSAGE_BYTES / 1e6);
    report.compare({ name: '16 KiB messages', unit: 'MB/s', better: 'higher', peer: PLAIN, atLeast: 0.7, ...rates });
  });
}

/** From dialling to the echo of a first message, on loopback and over the delayed link. */
export async function join(report: Report): Promise<void> {
  for (const isDelayed of [false, true]) {
    await withTabs(PAGE, isDelayed ? delayingRelay() : undefined, async (tabs: TrafficTabs) => {
      const measure = async (contender: Traffic.Contender): Promise<number> => {
        const elapsedMs = await connect(tabs, contender);
        for (const tab of [tabs.sender, tabs.receiver]) await tab.call.hangUp(contender);
        return elapsedMs;
      };
      const times = await bothOf(measure, { rounds: isDelayed ? 3 : 9, warmups: 1 });
      const link = isDelayed ? `${ONE_WAY_MS} ms each way` : 'loopback';
      report.compare({ name: `dial to first echo, ${link}`, unit: 'ms', peer: PLAIN, ...times });
    });
  }
}

/** One-way latency of 100 bytes at 60 Hz. Both contenders send at once, each on its own peer connection. */
export function latency(report: Report, lossPercent: 0 | 2 | 10): Promise<void> {
  const relay = delayingRelay();
  return withTabs(PAGE, relay, async (tabs: TrafficTabs) => {
    for (const contender of CONTENDERS) {
      await connect(tabs, contender);
      await tabs.receiver.call.expectMessages(contender);
    }
    relay.loss = lossPercent / 100;
    const count = await watchLateness(report, () => tabs.sender.call.tick(CONTENDERS, lossPercent ? 40_000 : 10_000));
    const arrivals = await Promise.all(CONTENDERS.map((contender) => tabs.receiver.call.collect(contender, count)));
    for (const [label, share] of Object.entries({ p50: 0.5, p99: 0.99, max: 1 })) {
      const [ours, theirs] = arrivals.map(({ latenciesMs }) => percentile(latenciesMs, share));
      const name = `latency at ${lossPercent}% loss, ${label}`;
      const atLeast = lossPercent === 10 && label !== 'max' ? 1 : undefined;
      report.compare({ name, unit: 'ms', ours, peer: PLAIN, theirs, atLeast });
      if (lossPercent === 2 && label === 'p99') report.figure({ name, unit: 'ms', value: ours, atMost: 100 });
    }
  });
}
