import { allocatedBytes, retainedBytes } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import { swarm } from '../workloads/swarm.ts';
import { race } from './race.ts';
import { RallynetClients, RallynetServer } from './rallynet-swarm.ts';
import { MAX_TENFOLD_GROWTH, sceneOf, type TimedSwarm } from './timed-swarm.ts';

const COUNTS = [1000, 10_000];
const WEIGHED_TICKS = 30;
const TIMED_TICKS = 90;
const ALLOCATION_TICKS = 20;

/** A quarter of the smallest heap object. Datagrams, which grow in number with the entities, stay below it. */
const MAX_BYTES_PER_ENTITY = 4;

/** Starts the small world and the large one, then weighs, times and watches them. */
async function measurePair<Side extends TimedSwarm>(
  report: Report,
  names: { timed: string; held: string },
  start: (index: number) => Promise<Side>,
): Promise<Side[]> {
  const sides: Side[] = [];
  const memory: number[] = [];
  for (const index of COUNTS.keys()) {
    const before = retainedBytes();
    sides.push(await start(index));
    await sides[index].run(WEIGHED_TICKS);
    memory.push(retainedBytes() - before);
  }
  const ms = await race(sides[0], sides[1], TIMED_TICKS);
  const garbage: number[] = [];
  for (const side of sides) garbage.push((await allocatedBytes(() => side.run(ALLOCATION_TICKS))) / ALLOCATION_TICKS);

  const growth = { unit: '×', atMost: MAX_TENFOLD_GROWTH };
  report.figure({ ...growth, name: `ten times the entities: time, ${names.timed}`, value: ms[1] / ms[0] });
  report.figure({ ...growth, name: `ten times the entities: memory, ${names.held}`, value: memory[1] / memory[0] });
  report.figure({ name: `memory for each entity, ${names.held}`, unit: 'B', value: memory[1] / COUNTS[1] });
  report.figure({
    name: `allocated for each further entity a tick, ${names.held}`,
    unit: 'B',
    value: (garbage[1] - garbage[0]) / (COUNTS[1] - COUNTS[0]),
    atMost: MAX_BYTES_PER_ENTITY,
  });
  return sides;
}

/** Compares a swarm of 10,000 with one of 1,000, each with one client. */
export async function measureGrowth(report: Report): Promise<void> {
  const ticks = 1 + WEIGHED_TICKS + TIMED_TICKS + ALLOCATION_TICKS;
  const scenes = COUNTS.map((count) => sceneOf(swarm({ count, ticks }), 1));
  // A first run, so that compiled code and earlier garbage are not weighed with the small world.
  await (await new RallynetClients(scenes[0]).start()).run(ticks - 1);
  const live = await measurePair(report, { timed: 'client', held: 'both sides' }, (i) =>
    new RallynetClients(scenes[i]).start(),
  );
  await measurePair(report, { timed: 'server', held: 'server' }, (i) =>
    new RallynetServer(scenes[i], live[i].tape).start(),
  );
  for (const clients of live) await clients.verify();
}
