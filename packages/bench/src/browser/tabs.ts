import { monitorEventLoopDelay } from 'node:perf_hooks';
import {
  launchChromium,
  newLoopbackContext,
  openModule,
  startSite,
  type Tab,
  UdpRelay,
} from '@rallynet/tooling/browser';
import type { Report } from '../harness/suite.ts';

/** The bad link's delay in each direction. */
export const ONE_WAY_MS = 50;
/** A part that takes longer than this has hung. */
const PART_TIMEOUT_MS = 180_000;
/** A relay that runs later than this is no longer the link that the targets are set for. */
const MAX_LATENESS_MS = 10;

/** Two tabs, each in a process of its own. */
export interface Tabs<Module> {
  sender: Tab<Module>;
  receiver: Tab<Module>;
}

/** Runs `work` on two tabs of a fresh Chromium, whose WebRTC goes through `relay` if given. A page's error fails it. */
export async function withTabs<Module>(
  module: URL,
  relay: UdpRelay | undefined,
  work: (tabs: Tabs<Module>) => Promise<void>,
): Promise<void> {
  const [site, browser] = await Promise.all([startSite(), launchChromium()]);
  let watchdog: NodeJS.Timeout | undefined;
  try {
    const context = await newLoopbackContext(browser, { routeCandidate: relay?.route });
    const failure = new Promise<never>((_resolve, reject) => {
      watchdog = setTimeout(() => reject(new Error('The benchmark hung.')), PART_TIMEOUT_MS);
      context.on('weberror', (event) => reject(event.error()));
      context.on('console', (message) => message.type() === 'error' && reject(new Error(message.text())));
    });
    const open = (): Promise<Tab<Module>> => openModule<Module>(context, site, module);
    const run = async (): Promise<void> => work({ sender: await open(), receiver: await open() });
    await Promise.race([run(), failure]);
  } finally {
    clearTimeout(watchdog);
    relay?.close();
    await Promise.all([browser.close(), site.close()]);
  }
}

/** A link with no loss yet, so that connecting is not part of what is measured. */
export function delayingRelay(): UdpRelay {
  return new UdpRelay({ delayMs: ONE_WAY_MS });
}

/** Runs `work`, and notes if a busy machine held up this process, and so the relay in it. */
export async function watchLateness<Result>(report: Report, work: () => Promise<Result>): Promise<Result> {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  const result = await work().finally(() => delays.disable());
  const [p99Ms, maxMs] = [delays.percentile(99), delays.max].map((nanoseconds) => Math.round(nanoseconds / 1e6));
  if (p99Ms > MAX_LATENESS_MS)
    report.note(`The machine was busy: the relay ran ${p99Ms} ms late at p99, ${maxMs} at most.`);
  return result;
}
