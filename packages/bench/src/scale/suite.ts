import { median, percentile, retainedBytes } from '../harness/measure.ts';
import type { Suite } from '../harness/suite.ts';
import { RallynetClients, RallynetServer } from '../replication/rallynet-swarm.ts';
import type { Tape } from '../replication/tape.ts';
import { INTEREST_RADIUS, MAX_TENFOLD_GROWTH, type Scene, sceneOf } from '../replication/timed-swarm.ts';
import { swarm } from '../workloads/swarm.ts';

const WARMUP_TICKS = 40;
const TIMED_TICKS = 100;
const TICKS_PER_TURN = 5;
const MEGABYTE = 1e6;

/** On the small map more areas hang over the edge. This radius makes up for it, so the work is a true tenth. */
const SMALL_MAP_RADIUS = 101;

interface Recording {
  name: string;
  scene: Scene;
  tape: Tape;
  inView: number;
}

interface World extends Recording {
  server: RallynetServer;
  memoryBytes: number;
  warmupBytesSent: number;
  tickMs: number[];
}

/** Plays to real clients on a map that grows with its entities, so that their density stays the same. */
async function record(clients: number, count: number, radius: number): Promise<Recording> {
  const workload = swarm({ count, ticks: 1 + WARMUP_TICKS + TIMED_TICKS, spread: Math.sqrt(count / 1000) });
  const scene = sceneOf(workload, clients, radius);
  const live = await new RallynetClients(scene).start();
  await live.run(WARMUP_TICKS + TIMED_TICKS);
  const name = `${clients} clients, ${count.toLocaleString('en-US')} entities`;
  return { name, scene, tape: live.tape, inView: await live.verify() };
}

async function warmUp(recording: Recording): Promise<World> {
  const before = retainedBytes();
  const server = await new RallynetServer(recording.scene, recording.tape).start();
  await server.run(WARMUP_TICKS);
  return { ...recording, server, memoryBytes: retainedBytes() - before, warmupBytesSent: server.bytesSent, tickMs: [] };
}

export const suite: Suite = {
  description: 'one server at 20 ticks a second with interest areas, timed alone on inputs recorded on the simulator',
  async run(report): Promise<void> {
    const recordings = [await record(20, 1000, SMALL_MAP_RADIUS), await record(200, 10_000, INTEREST_RADIUS)];
    const small = await warmUp(recordings[0]);
    const large = await warmUp(recordings[1]);
    for (let turn = 0; turn < TIMED_TICKS / TICKS_PER_TURN; turn++) {
      for (const { server, tickMs } of [small, large]) {
        for (let tick = 0; tick < TICKS_PER_TURN; tick++) tickMs.push(await server.run(1));
      }
    }
    for (const { name, scene, server, tickMs, inView, memoryBytes, warmupBytesSent } of [small, large]) {
      const bytesPerTick = (server.bytesSent - warmupBytesSent) / TIMED_TICKS / scene.clients;
      report.figure({ name: `${name}: tick, median`, unit: 'ms', value: median(tickMs) });
      report.figure({ name: `${name}: tick, p99`, unit: 'ms', value: percentile(tickMs, 0.99) });
      report.figure({ name: `${name}: memory`, unit: 'MB', value: memoryBytes / MEGABYTE });
      report.figure({ name: `${name}: in view of a client`, unit: 'entities', value: inView });
      report.figure({ name: `${name}: to a client, a tick`, unit: 'B', value: bytesPerTick });
    }
    const growth = { unit: '×', atMost: MAX_TENFOLD_GROWTH };
    report.figure({ ...growth, name: 'ten times both: tick', value: median(large.tickMs) / median(small.tickMs) });
    report.figure({ ...growth, name: 'ten times both: memory', value: large.memoryBytes / small.memoryBytes });
  },
};
