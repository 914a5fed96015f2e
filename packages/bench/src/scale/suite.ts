import { median, percentile, retainedBytes } from '../harness/measure.ts';
import type { Report, Suite } from '../harness/suite.ts';
import { MAX_TENFOLD_GROWTH } from '../replication/growth.ts';
import { RallynetSwarm } from '../replication/rallynet-swarm.ts';
import { INTEREST_RADIUS } from '../replication/speed.ts';
import { flatten } from '../replication/timed-swarm.ts';
import { swarm } from '../workloads/swarm.ts';

const WARMUP_TICKS = 40;
const TIMED_TICKS = 100;
const MEGABYTE = 1e6;

interface World {
  name: string;
  clients: number;
  swarm: RallynetSwarm;
  /** What the server and all its clients hold. */
  totalBytes: number;
  tickMs: number[];
}

/** A world whose map grows with its entities, so that a client sees about as many at any size. */
async function startWorld(clients: number, count: number): Promise<World> {
  const workload = swarm({ count, ticks: 1 + WARMUP_TICKS + TIMED_TICKS, spread: Math.sqrt(count / 1000) });
  const frames = flatten(workload);
  const before = retainedBytes();
  const timed = await new RallynetSwarm(workload, frames, { clients, radius: INTEREST_RADIUS }).start();
  await timed.run(WARMUP_TICKS);
  const name = `${clients} clients, ${count.toLocaleString('en-US')} entities`;
  return { name, clients, swarm: timed, totalBytes: retainedBytes() - before, tickMs: [] };
}

/** Reports one world, and returns the memory of its server. */
async function describe(report: Report, world: World, bytesBefore: number): Promise<number> {
  const { name, clients, tickMs, swarm: timed } = world;
  const bytesPerTick = (timed.game.bytesSent - bytesBefore) / TIMED_TICKS / clients;
  report.figure({ name: `${name}: server tick, median`, unit: 'ms', value: median(tickMs) });
  report.figure({ name: `${name}: server tick, p99`, unit: 'ms', value: percentile(tickMs, 0.99) });
  report.figure({ name: `${name}: to a client, a tick`, unit: 'B', value: bytesPerTick });
  report.figure({ name: `${name}: in view of a client`, unit: '', value: await timed.verify() });
  const withMirrors = retainedBytes();
  timed.game.dropMirrors();
  const serverBytes = world.totalBytes - (withMirrors - retainedBytes());
  report.figure({ name: `${name}: memory, with the clients`, unit: 'MB', value: world.totalBytes / MEGABYTE });
  report.figure({ name: `${name}: memory, less their worlds`, unit: 'MB', value: serverBytes / MEGABYTE });
  return serverBytes;
}

export const suite: Suite = {
  description: 'one server on the simulator, at 20 ticks a second with interest areas, beside a world a tenth the size',
  async run(report): Promise<void> {
    const worlds = [await startWorld(20, 1000), await startWorld(200, 10_000)];
    const bytesBefore = worlds.map((world) => world.swarm.game.bytesSent);
    for (let tick = 0; tick < TIMED_TICKS; tick++) {
      for (const world of worlds) world.tickMs.push((await world.swarm.run(1)).serverMs);
    }
    const [small, large] = worlds;
    const smallBytes = await describe(report, small, bytesBefore[0]);
    const largeBytes = await describe(report, large, bytesBefore[1]);
    const growth = { unit: '×', atMost: MAX_TENFOLD_GROWTH };
    report.figure({
      ...growth,
      name: 'ten times both, server tick',
      value: median(large.tickMs) / median(small.tickMs),
    });
    report.figure({
      ...growth,
      name: 'ten times both, memory less the clients’ worlds',
      value: largeBytes / smallBytes,
    });
  },
};
