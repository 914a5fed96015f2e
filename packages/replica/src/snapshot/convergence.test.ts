import { describe, expect, it } from 'vitest';
import { churn, MIN_CHECKS } from '../testing/churn.ts';

const seeds = Array.from({ length: Number(process.env.CHURN_SEEDS ?? 8) }, (_, index) => index + 1);

describe.each(['star', 'mesh'] as const)('a random game in a %s, under loss, reordering and outages', (topology) => {
  it.each(seeds)('shows only true states, in order, and converges (seed %i)', async (seed) => {
    expect(await churn(seed, topology)).toBeGreaterThan(MIN_CHECKS);
  });
});
