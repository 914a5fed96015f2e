import { interleave } from '../harness/measure.ts';
import type { TimedSwarm } from './timed-swarm.ts';

const TICKS_PER_ROUND = 5;

/**
 * Plays up to `ticks` frames in both contenders, a few at a time and in turn. Gives the median milliseconds of a tick
 * in each, leaving out the first third of the rounds, in which the engine compiles.
 */
export async function race(first: TimedSwarm, second: TimedSwarm, ticks: number): Promise<[number, number]> {
  const rounds = Math.floor(ticks / TICKS_PER_ROUND);
  const warmups = Math.floor(rounds / 3);
  const ms = await interleave(
    { first: () => first.run(TICKS_PER_ROUND), second: () => second.run(TICKS_PER_ROUND) },
    { rounds: rounds - warmups, warmups },
  );
  return [ms.first, ms.second];
}
