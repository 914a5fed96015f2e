import { interleave } from '../harness/measure.ts';
import type { TimedSwarm } from './timed-swarm.ts';

/** Few enough that a turn is long, and the cache that the other contender emptied counts for little. */
const ROUNDS = 18;
const WARMUPS = 6;

/**
 * Plays up to `ticks` frames in both contenders, a few at a time and in turn. Gives the median milliseconds of a tick
 * in each, leaving out the first third of the rounds, in which the engine compiles.
 */
export async function race(first: TimedSwarm, second: TimedSwarm, ticks: number): Promise<[number, number]> {
  const turn = Math.floor(ticks / ROUNDS);
  const ms = await interleave(
    { first: () => first.run(turn), second: () => second.run(turn) },
    { rounds: ROUNDS - WARMUPS, warmups: WARMUPS },
  );
  return [ms.first, ms.second];
}
