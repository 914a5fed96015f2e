import { percentile } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import { swarm } from '../workloads/swarm.ts';
import type * as Swarm from './page/swarm.page.ts';
import { stateAgesMs } from './state-age.ts';
import { delayingRelay, watchLateness, withTabs } from './tabs.ts';

/** A minute. */
const TICKS = 1200;
/** Loss is random, so two stretches of a steady run differ by about this much. A queue that builds gives far more. */
const MAX_GROWTH = 1.25;

const mean = (samples: number[]): number => samples.reduce((sum, sample) => sum + sample, 0) / samples.length;

/** How stale 1,000 moving units look to a client, at 10% loss. */
export function lossySwarm(report: Report): Promise<void> {
  const relay = delayingRelay();
  return withTabs<typeof Swarm>(new URL('./page/swarm.page.ts', import.meta.url), relay, async (tabs) => {
    await tabs.sender.call.host(TICKS);
    await tabs.receiver.call.join();
    relay.loss = 0.1;
    const playing = watchLateness(report, () => tabs.sender.call.play(TICKS)).then(async (played) => ({
      ...played,
      json: await tabs.receiver.call.stopWatching(),
    }));
    const [{ playedAtMs, bytesPerSecond, json }] = await Promise.all([playing, tabs.receiver.call.watch()]);

    const { frames } = swarm({ ticks: TICKS });
    const sightings: Swarm.Sighting[] = JSON.parse(json);
    const agesMs = sightings.map(({ atMs, positions }) => stateAgesMs(frames, playedAtMs, atMs, positions));
    const third = Math.floor(agesMs.length / 3);
    const growth = mean(agesMs.slice(-third).flat()) / mean(agesMs.slice(0, third).flat());
    const name = 'swarm at 10% loss';
    report.figure({ name: `${name}: age of state, p50`, unit: 'ms', value: percentile(agesMs.flat(), 0.5) });
    report.figure({
      name: `${name}: age of state, p99`,
      unit: 'ms',
      value: percentile(agesMs.flat(), 0.99),
      atMost: 300,
    });
    report.figure({ name: `${name}: mean age, last 20 s over first`, unit: '×', value: growth, atMost: MAX_GROWTH });
    report.figure({ name: `${name}: sent`, unit: 'KB/s', value: bytesPerSecond / 1000 });
  });
}
