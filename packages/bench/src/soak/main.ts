import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { retainedBytes } from '../harness/measure.ts';
import { SimulatedSoak } from './simulated-soak.ts';
import { judgeMemory, type MemorySample } from './verdict.ts';

const USAGE = `Usage: pnpm soak [--seed N] [--seeds N] [--minutes N]
       pnpm soak --tabs [--minutes N]

Runs whole rooms through churn, partitions, host kills and clock jumps, and checks delivery, convergence and memory.
  --seed N     the first seed (1). Odd seeds are stars, and even ones meshes
  --seeds N    how many seeds to run (4)
  --minutes N  virtual minutes for each seed (60), or real ones with --tabs (10)
  --tabs       run eight real tabs of Chromium instead`;

/** Until then, bounded tables are still filling. */
const WARM_UP_MS = 15 * 60_000;

async function soakSeed(seed: number, minutes: number): Promise<boolean> {
  const soak = new SimulatedSoak(seed);
  const memory: MemorySample[] = [];
  try {
    while (soak.network.clock.now() < minutes * 60_000) {
      await soak.playRound();
      if (soak.network.clock.now() > WARM_UP_MS) memory.push({ members: soak.members.length, bytes: retainedBytes() });
    }
    const upsets = Object.values(soak.counts).reduce((sum, count) => sum + count, 0);
    console.log(`Seed ${seed} passed: ${minutes} minutes, ${upsets} upsets, ${judgeMemory(memory)}.`);
    return true;
  } catch (error) {
    console.error(`Seed ${seed} failed. Repeat it with: pnpm soak --seed ${seed} --seeds 1 --minutes ${minutes}`);
    console.error([...soak.log, (error as Error).message].join('\n'));
    return false;
  }
}

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    seeds: { type: 'string', default: '4' },
    minutes: { type: 'string' },
    tabs: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});
const [firstSeed, seedCount, minutes] = [values.seed, values.seeds, values.minutes ?? (values.tabs ? 10 : 60)].map(
  Number,
);

if (values.help || ![firstSeed, seedCount, minutes].every((number) => Number.isInteger(number) && number > 0)) {
  console.log(USAGE);
  process.exitCode = values.help ? 0 : 2;
} else if (values.tabs) {
  const { soakTabs } = await import('./tab-soak.ts');
  await soakTabs(minutes);
} else {
  setFlagsFromString('--expose-gc');
  globalThis.gc ??= runInNewContext('gc');
  for (let seed = firstSeed; seed < firstSeed + seedCount; seed++)
    if (!(await soakSeed(seed, minutes))) process.exitCode = 1;
}
