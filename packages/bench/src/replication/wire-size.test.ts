import { Peer } from 'rallynet/peer';
import { SimulatedNetwork } from 'rallynet/simulator';
import { describe, expect, test } from 'vitest';
import { cubes, loadPhysics } from '../workloads/cubes.ts';
import { projectiles } from '../workloads/motions.ts';
import { swarm } from '../workloads/swarm.ts';
import { LATENCY_MS } from './simulated-game.ts';
import { BYTE_TARGETS, LOSS, measureJoin, measureRest, measureWireSize } from './wire-size.ts';

describe('bytes a tick, with every entity up to date every tick', () => {
  test.each([
    ['swarm()', BYTE_TARGETS.swarm, async () => swarm()],
    ['swarm({ awake: 0.1 })', BYTE_TARGETS.drowsySwarm, async () => swarm({ awake: 0.1 })],
    ['cubes()', BYTE_TARGETS.cubes, async () => cubes(await loadPhysics())],
  ])('%s takes at most %d, and at most a third more under loss', async (_, target, make) => {
    const workload = await make();
    const clean = await measureWireSize(workload);
    const lossy = await measureWireSize(workload, LOSS);
    expect([clean.staleOnArrival, clean.staleAtEnd, lossy.staleAtEnd]).toEqual([0, 0, 0]);
    expect.soft(clean.bytesPerTick).toBeLessThanOrEqual(target);
    expect.soft(lossy.bytesPerTick / clean.bytesPerTick).toBeLessThanOrEqual(BYTE_TARGETS.growthAtLoss);
  });

  test('a world of constant spawns and despawns keeps up too', async () => {
    expect(await measureWireSize(projectiles())).toMatchObject({ staleOnArrival: 0, staleAtEnd: 0 });
  });
});

test(`joining swarm() takes at most ${BYTE_TARGETS.join} bytes`, async () => {
  const { bytes, stale } = await measureJoin(swarm());
  expect(stale).toBe(0);
  expect(bytes).toBeLessThanOrEqual(BYTE_TARGETS.join);
});

test('a world at rest costs only the keep-alives of a bare connection', async () => {
  const durationMs = 60_000;
  const network = new SimulatedNetwork({ seed: 1, latencyMs: LATENCY_MS });
  const [server, client] = ['server', '0'].map((name) => new Peer(network.transport(name)));
  for (const peer of [server, client]) await peer.initialize({ maxConnections: 1 });
  server.setMaximumIncomingConnections(1);
  await network.run(client.connect('server'));
  await network.advance(4000);
  const before = network.bytesSent('server');
  // One more second, because the two runs' keep-alives are out of step.
  await network.advance(durationMs + 1000);
  expect(await measureRest(swarm({ ticks: 40 }), durationMs)).toBeLessThanOrEqual(network.bytesSent('server') - before);
});
