import { allocatedBytes, retainedBytes } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import { swarm } from '../workloads/swarm.ts';
import { race } from './race.ts';
import { RallynetSwarm } from './rallynet-swarm.ts';
import { flatten } from './timed-swarm.ts';

const COUNTS = [1000, 10_000];
const WEIGHED_TICKS = 40;
const TIMED_TICKS = 90;
const ALLOCATION_TICKS = 20;

/** The most that ten times the work may cost. */
export const MAX_TENFOLD_GROWTH = 12;

/** A quarter of the smallest heap object. Datagrams, which grow in number with the entities, stay well below it. */
const MAX_BYTES_PER_ENTITY = 4;

/** Times and weighs a swarm of 1,000 beside one of 10,000, and finds what each further entity allocates in a tick. */
export async function measureGrowth(report: Report): Promise<void> {
  const ticks = 1 + WEIGHED_TICKS + TIMED_TICKS + ALLOCATION_TICKS;
  const games: RallynetSwarm[] = [];
  const memory: number[] = [];
  for (const count of COUNTS) {
    const workload = swarm({ count, ticks });
    const frames = flatten(workload);
    const before = retainedBytes();
    const game = await new RallynetSwarm(workload, frames, { clients: 1 }).start();
    await game.run(WEIGHED_TICKS);
    memory.push(retainedBytes() - before);
    games.push(game);
  }
  const [small, large] = await race(games, TIMED_TICKS);
  const growth = { unit: '×', atMost: MAX_TENFOLD_GROWTH };
  report.figure({ ...growth, name: 'ten times the entities, server time', value: large.serverMs / small.serverMs });
  report.figure({ ...growth, name: 'ten times the entities, client time', value: large.clientMs / small.clientMs });
  report.figure({ ...growth, name: 'ten times the entities, memory', value: memory[1] / memory[0] });
  report.figure({
    name: 'memory for each entity, server and client together',
    unit: 'B',
    value: memory[1] / COUNTS[1],
  });

  const garbage: number[] = [];
  for (const game of games) {
    await game.run(ALLOCATION_TICKS / 2);
    garbage.push((await allocatedBytes(() => game.run(ALLOCATION_TICKS / 2))) / (ALLOCATION_TICKS / 2));
  }
  report.figure({
    name: 'allocated for each further entity, a tick, both sides',
    unit: 'B',
    value: (garbage[1] - garbage[0]) / (COUNTS[1] - COUNTS[0]),
    atMost: MAX_BYTES_PER_ENTITY,
  });
}
