import type { Tab } from '@rallynet/tooling/browser';
import { nodeWebRtcTransport } from 'rallynet/node';
import { serve } from 'rallynet/server';
import { percentile } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import { swarm } from '../workloads/swarm.ts';
import { openPeer } from './page/peer-line.ts';
import type * as Swarm from './page/swarm.page.ts';
import { type Played, SwarmHost } from './page/swarm-host.ts';
import { stateAgesMs } from './state-age.ts';
import { delayingRelay, watchLateness, withTabs } from './tabs.ts';

/** A minute. */
const TICKS = 1200;
/** Loss is random, so two stretches of a steady run differ by about this much. A queue that builds gives far more. */
const MAX_GROWTH = 1.25;

const mean = (samples: number[]): number => samples.reduce((sum, sample) => sum + sample, 0) / samples.length;

/** A host that is ready for its client. */
interface Hosting {
  signaling?: string;
  play(): Promise<Played>;
  close?(): Promise<unknown>;
}

async function hostInTab(tab: Tab<typeof Swarm>): Promise<Hosting> {
  await tab.call.host(TICKS);
  return { play: () => tab.call.play() };
}

async function hostInNode(): Promise<Hosting> {
  const server = await serve({ port: 0, settleMs: 0, log: () => {} });
  const signaling = server.url;
  const peer = await openPeer('swarm', 'sender', (options) =>
    nodeWebRtcTransport({ ...options, signaling, host: '127.0.0.1' }),
  );
  const host = new SwarmHost(peer, TICKS);
  return {
    signaling,
    play: () => host.play(),
    close: () => peer.disconnect({ timeoutMs: 0 }).then(() => server.close()),
  };
}

/** How stale 1,000 moving units look to a client in Chromium, at 10% loss. */
export function lossySwarm(report: Report, place: 'a tab' | 'Node'): Promise<void> {
  const relay = delayingRelay();
  let hosting: Hosting | undefined;
  return withTabs<typeof Swarm>(new URL('./page/swarm.page.ts', import.meta.url), relay, async (tabs) => {
    hosting = await (place === 'Node' ? hostInNode() : hostInTab(tabs.sender));
    await tabs.receiver.call.join(hosting.signaling);
    relay.loss = 0.1;
    const playing = watchLateness(report, hosting.play).then(async (played) => ({
      ...played,
      json: await tabs.receiver.call.stopWatching(),
    }));
    const [{ playedAtMs, bytesPerSecond, json }] = await Promise.all([playing, tabs.receiver.call.watch()]);
    const sentBytes = (bytesPerSecond * (playedAtMs[TICKS - 1] - playedAtMs[0])) / 1000;
    if (relay.forwardedBytes < sentBytes / 2) throw new Error('The swarm went round the relay.');

    const { frames } = swarm({ ticks: TICKS });
    const sightings: Swarm.Sighting[] = JSON.parse(json);
    const agesMs = sightings.map(({ atMs, positions }) => stateAgesMs(frames, playedAtMs, atMs, positions));
    const third = Math.floor(agesMs.length / 3);
    const growth = mean(agesMs.slice(-third).flat()) / mean(agesMs.slice(0, third).flat());
    const name = `swarm from ${place} at 10% loss`;
    report.figure({ name: `${name}: age of state, p50`, unit: 'ms', value: percentile(agesMs.flat(), 0.5) });
    report.figure({
      name: `${name}: age of state, p99`,
      unit: 'ms',
      value: percentile(agesMs.flat(), 0.99),
      atMost: 300,
    });
    report.figure({ name: `${name}: mean age, last 20 s over first`, unit: '×', value: growth, atMost: MAX_GROWTH });
    report.figure({ name: `${name}: sent`, unit: 'KB/s', value: bytesPerSecond / 1000 });
  }).finally(() => hosting?.close?.());
}
