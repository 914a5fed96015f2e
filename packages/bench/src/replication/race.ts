import { median } from '../harness/measure.ts';
import type { TickCost, TimedSwarm } from './timed-swarm.ts';

const TICKS_PER_ROUND = 5;

/** How one contender did. */
export interface RaceResult extends TickCost {
  /** The entities that a client held at the end, on average. */
  inView: number;
}

/**
 * Plays `ticks` frames in every contender, a few at a time in rotating order, and checks what their clients hold.
 * Gives the median cost of a tick, leaving out the first third of the rounds, in which the engine compiles.
 */
export async function race(contenders: TimedSwarm[], ticks: number): Promise<RaceResult[]> {
  const rounds = Math.floor(ticks / TICKS_PER_ROUND);
  const samples = contenders.map((): TickCost[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length;
      const cost = await contenders[index].run(TICKS_PER_ROUND);
      if (round >= rounds / 3) samples[index].push(cost);
    }
  }
  const results: RaceResult[] = [];
  for (const [index, costs] of samples.entries()) {
    results.push({
      serverMs: median(costs.map((cost) => cost.serverMs)),
      clientMs: median(costs.map((cost) => cost.clientMs)),
      inView: await contenders[index].verify(),
    });
  }
  return results;
}
