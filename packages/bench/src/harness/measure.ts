import { GCProfiler, getHeapStatistics } from 'node:v8';

/** The CPU time that this process has used. Unlike the wall clock, it stands still while other programs run. */
export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The smallest sample that at least `share` of the samples do not exceed. */
export function percentile(samples: readonly number[], share: number): number {
  const sorted = [...samples].sort((a, b) => a - b);
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)] ?? Number.NaN;
}

/** The middle sample. */
export function median(samples: readonly number[]): number {
  return percentile(samples, 0.5);
}

/**
 * Runs every contender once a round, in rotating order, so that drift and load fall on all alike. A contender's
 * sample is the number that it returns, or else the CPU milliseconds that it took. Resolves to the median of each.
 */
export async function interleave<Name extends string>(
  contenders: Record<Name, () => unknown>,
  { rounds = 21, warmups = 5 }: { rounds?: number; warmups?: number } = {},
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const samples = names.map((): number[] => []);
  for (let round = 0; round < warmups + rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const index = (round + turn) % names.length;
      const startMs = cpuMs();
      const result = await contenders[names[index]]();
      if (round >= warmups) samples[index].push(typeof result === 'number' ? result : cpuMs() - startMs);
    }
  }
  return Object.fromEntries(names.map((name, i) => [name, median(samples[i])])) as Record<Name, number>;
}

/** The heap and the ArrayBuffers that survive a full collection. */
export function retainedBytes(): number {
  if (!globalThis.gc) throw new Error('Run Node with --expose-gc, as `pnpm bench` does.');
  // The second pass waits for the first one's ArrayBuffers to be freed.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The bytes that `work` allocates on the JavaScript heap, garbage included. The probe itself adds about a kilobyte. */
export async function allocatedBytes(work: () => unknown): Promise<number> {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  await work();
  let bytes = getHeapStatistics().used_heap_size - before;
  for (const { beforeGC, afterGC } of profiler.stop().statistics) {
    bytes += beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize;
  }
  return bytes;
}
