import { writeFile } from 'node:fs/promises';
import { Session } from 'node:inspector/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Report } from './suite.ts';

const HOTTEST_SHOWN = 30;

/** Runs `work` under the CPU profiler, saves the profile, and notes the functions that took the most time. */
export async function profile(name: string, report: Report, work: () => unknown): Promise<void> {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  await work();
  const { profile: recording } = await session.post('Profiler.stop');
  session.disconnect();
  const path = join(tmpdir(), `${name}.cpuprofile`);
  await writeFile(path, JSON.stringify(recording));

  const hits = new Map<string, number>();
  let total = 0;
  for (const { callFrame, hitCount = 0 } of recording.nodes) {
    const place = `${callFrame.functionName || '(anonymous)'} ${basename(callFrame.url)}`;
    hits.set(place, (hits.get(place) ?? 0) + hitCount);
    total += hitCount;
  }
  report.note(`Own time by function, from ${path}:`);
  for (const [place, count] of [...hits].sort((a, b) => b[1] - a[1]).slice(0, HOTTEST_SHOWN)) {
    report.note(`${((100 * count) / total).toFixed(1).padStart(5)}% ${place}`);
  }
}
