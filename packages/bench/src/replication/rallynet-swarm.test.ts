import { expect, test } from 'vitest';
import { swarm } from '../workloads/swarm.ts';
import { ColyseusClients } from './colyseus-swarm.ts';
import { RallynetClients, RallynetServer } from './rallynet-swarm.ts';
import { sceneOf } from './timed-swarm.ts';

const scene = (seed: number) => sceneOf(swarm({ count: 100, ticks: 21, seed }), 3, 150);

async function record() {
  const live = await new RallynetClients(scene(1)).start();
  await live.run(20);
  return live;
}

test('both libraries show their clients the same units', async () => {
  const theirs = new ColyseusClients(scene(1));
  await theirs.run(20);
  expect(await (await record()).verify()).toBeCloseTo(theirs.verify(), 0);
  expect(theirs.verify()).toBeLessThan(50);
});

test('a replayed server sends what the recorded one did, and says so when it does not', async () => {
  const { tape } = await record();
  const server = await new RallynetServer(scene(1), tape).start();
  await server.run(20);
  expect(server.bytesSent).toBe(tape.outflow.bytes);
  await expect(new RallynetServer(scene(2), tape).start()).rejects.toThrow(/replay/);
});
