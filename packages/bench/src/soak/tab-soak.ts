import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium, newLoopbackContext, openModule, startSite, type Tab } from '@rallynet/tooling/browser';
import type { Snapshot } from './game.ts';
import type * as Page from './soak.page.ts';
import { findDisagreement, judgeMemory, type MemorySample } from './verdict.ts';

type SoakTab = Tab<typeof Page>;

const TAB_COUNT = 8;
const PLAY_MS = 12_000;
const CONVERGENCE_LIMIT_MS = 40_000;

async function heapBytes({ page }: SoakTab): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize } = await session.send('Runtime.getHeapUsage');
  await session.detach();
  return usedSize;
}

/** Pauses every tab until they agree, and returns what they agree on. */
async function converge(tabs: readonly SoakTab[]): Promise<Snapshot[]> {
  await Promise.all(tabs.map((tab) => tab.call.setPaused(true)));
  for (const endMs = Date.now() + CONVERGENCE_LIMIT_MS; ; await sleep(250)) {
    const snapshots = await Promise.all(tabs.map((tab) => tab.call.snapshot()));
    const faults = snapshots.flatMap((snapshot) => snapshot.faults);
    const problem = findDisagreement(snapshots);
    if (faults.length > 0 || (problem && Date.now() > endMs)) throw new Error(faults.join('\n') || problem);
    if (problem) continue;
    await Promise.all(tabs.map((tab) => tab.call.setPaused(false)));
    return snapshots;
  }
}

/** Plays eight tabs. Each round one closes, crashes or reloads, and it is the host whenever that can be spared. */
export async function soakTabs(minutes: number): Promise<void> {
  const site = await startSite();
  const browser = await launchChromium();
  try {
    const context = await newLoopbackContext(browser);
    const pageErrors: Error[] = [];
    context.on('weberror', (event) => pageErrors.push(event.error()));
    const open = async (isFounder: boolean): Promise<SoakTab> => {
      const tab = await openModule<typeof Page>(context, site, new URL('soak.page.ts', import.meta.url));
      await tab.call.join(isFounder);
      return tab;
    };
    const tabs: SoakTab[] = [];
    while (tabs.length < TAB_COUNT) tabs.push(await open(tabs.length === 0));

    // The last tab stays throughout, as a guest and then as the host, so that a leak has time to show.
    const witness = tabs[TAB_COUNT - 1];
    const memory: MemorySample[] = [];
    const hostIds = new Set<string>();
    let round = 0;
    for (const endMs = Date.now() + minutes * 60_000; Date.now() < endMs; round++) {
      await sleep(PLAY_MS);
      const snapshots = await converge(tabs);
      memory.push({ members: TAB_COUNT, bytes: await heapBytes(witness) });
      hostIds.add(snapshots[0].hostId);
      const hostIndex = snapshots.findIndex(({ id, hostId }) => id === hostId);
      const index = tabs[hostIndex] === witness ? round % (TAB_COUNT - 1) : hostIndex;
      await sleep(PLAY_MS / 4);
      if (round % 3 === 0) {
        await tabs[index].reload();
        await tabs[index].call.join(false);
        continue;
      }
      if (round % 3 === 1) await tabs[index].crash();
      await tabs[index].page.close();
      tabs[index] = await open(false);
    }

    const { messagesReceived } = (await converge(tabs))[TAB_COUNT - 1];
    if (pageErrors.length > 0) throw pageErrors[0];
    const memoryVerdict = judgeMemory(memory);
    console.log(`${TAB_COUNT} tabs passed: ${minutes} minutes, ${round} tabs replaced, ${hostIds.size} hosts.`);
    console.log(`The oldest tab checked ${messagesReceived} messages; ${memoryVerdict}.`);
  } finally {
    await browser.close();
    await site.close();
  }
}
