import type { Suite } from '../harness/suite.ts';
import { measureGrowth } from './growth.ts';
import { measureSizes } from './sizes.ts';
import { measureSpeed } from './speed.ts';

export const suite: Suite = {
  description:
    'the whole stack, a tick at a time, at 50 ms each way, headers and acknowledgements included, beside ' +
    '@colyseus/schema alone, with 16-bit floats, 8-bit angles and packed quaternions',
  async run(report): Promise<void> {
    const parts = { speed: measureSpeed, growth: measureGrowth, sizes: measureSizes };
    const chosen = process.env.BENCH_PART;
    if (chosen && !Object.hasOwn(parts, chosen)) throw new Error(`BENCH_PART is one of ${Object.keys(parts)}.`);
    for (const [name, measure] of Object.entries(parts)) if (!chosen || chosen === name) await measure(report);
  },
};
