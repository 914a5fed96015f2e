// The process of one `IsolatedSwarm`. It answers each request with one message.
import { swarm } from '../workloads/swarm.ts';
import { ColyseusClients, ColyseusServer } from './colyseus-swarm.ts';
import type { ContenderRequest, ContenderSetup } from './isolated-swarm.ts';
import { RallynetClients, RallynetServer } from './rallynet-swarm.ts';
import { sceneOf, type TimedSwarm } from './timed-swarm.ts';

type Contender = TimedSwarm & Partial<Pick<RallynetClients, 'tape'>> & { verify?(): unknown };

let contender: Contender;

async function create(setup: ContenderSetup): Promise<Contender> {
  const scene = sceneOf(swarm({ ticks: setup.ticks + 1 }), setup.clients, setup.radius);
  switch (setup.side) {
    case 'rallynet-clients':
      return new RallynetClients(scene).start();
    case 'rallynet-server':
      return new RallynetServer(scene, setup.tape).start();
    case 'colyseus-clients':
      return new ColyseusClients(scene);
    case 'colyseus-server':
      return new ColyseusServer(scene);
  }
}

async function answer(request: ContenderRequest): Promise<unknown> {
  if (request === 'verify') return contender.verify?.();
  if (request === 'tape') return contender.tape;
  if (typeof request === 'number') return contender.run(request);
  contender = await create(request);
  return 'ready';
}

process.on('message', async (request: ContenderRequest) => process.send?.(await answer(request)));
process.send?.('listening');
