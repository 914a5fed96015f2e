import type { Report } from '../harness/suite.ts';
import { cubes, loadPhysics } from '../workloads/cubes.ts';
import { jitter, noise, orbits, projectiles, tiles } from '../workloads/motions.ts';
import { swarm } from '../workloads/swarm.ts';
import type { Workload } from '../workloads/workload.ts';
import { measureColyseusSize } from './colyseus-game.ts';
import { BYTE_TARGETS, LOSS, measureJoin, measureRest, measureWireSize, WARMUP_TICKS } from './wire-size.ts';

const REST_SECONDS = 60;

async function measureWorkload(report: Report, name: string, workload: Workload, atMost?: number): Promise<void> {
  const { bytesPerTick, staleOnArrival, staleAtEnd } = await measureWireSize(workload);
  if (staleOnArrival || staleAtEnd) throw new Error(`${name}: ${staleOnArrival + staleAtEnd} updates came late.`);
  const theirs = measureColyseusSize(workload, WARMUP_TICKS).bytesPerTick;
  report.compare({ name: `${name}, a tick`, unit: 'B', ours: bytesPerTick, peer: 'Colyseus', theirs, atMost });
  const lossy = await measureWireSize(workload, LOSS);
  report.figure({
    name: `${name}, growth at 5% loss`,
    unit: '×',
    value: lossy.bytesPerTick / bytesPerTick,
    atMost: BYTE_TARGETS.growthAtLoss,
  });
}

/** Counts every byte that the server sends one client, beside the size of Colyseus's patches. */
export async function measureSizes(report: Report): Promise<void> {
  const units = swarm();
  await measureWorkload(report, 'swarm()', units, BYTE_TARGETS.swarm);
  await measureWorkload(report, 'swarm({ awake: 0.1 })', swarm({ awake: 0.1 }), BYTE_TARGETS.drowsySwarm);
  await measureWorkload(report, 'cubes()', cubes(await loadPhysics()), BYTE_TARGETS.cubes);

  const { bytes, stale } = await measureJoin(units);
  if (stale) throw new Error(`Joining left ${stale} entities wrong.`);
  const theirs = measureColyseusSize(units, 0).joinBytes;
  report.compare({
    name: 'joining swarm()',
    unit: 'B',
    ours: bytes,
    peer: 'Colyseus',
    theirs,
    atMost: BYTE_TARGETS.join,
  });
  const restBytes = await measureRest(swarm({ ticks: 40 }), REST_SECONDS * 1000);
  report.compare({
    name: 'a world at rest, a second',
    unit: 'B',
    ours: restBytes / REST_SECONDS,
    peer: 'Colyseus',
    theirs: 0,
  });

  for (const make of [orbits, projectiles, tiles, jitter, noise])
    await measureWorkload(report, `${make.name}()`, make());
}
