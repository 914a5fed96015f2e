import type { Report } from '../harness/suite.ts';
import { type ContenderSetup, IsolatedSwarm, type SceneSetup } from './isolated-swarm.ts';
import { race } from './race.ts';
import { INTEREST_RADIUS } from './timed-swarm.ts';

/** How many times faster than Colyseus each side must be, where there is a target. */
const CASES: { name: string; scene: SceneSetup; encodeTarget?: number; decodeTarget?: number }[] = [
  // Code that runs once a tick is still being compiled after a thousand of them, so a longer game is timed as well.
  { name: 'one client', scene: { ticks: 1440, clients: 1 }, encodeTarget: 1.5, decodeTarget: 2 },
  { name: 'one client, long game', scene: { ticks: 5400, clients: 1 }, encodeTarget: 1.5, decodeTarget: 2 },
  { name: '32 interest areas', scene: { ticks: 399, clients: 32, radius: INTEREST_RADIUS }, encodeTarget: 2 },
  { name: '32 clients, one view', scene: { ticks: 180, clients: 32 } },
];

function startBoth(...setups: ContenderSetup[]): Promise<IsolatedSwarm[]> {
  return Promise.all(setups.map((setup) => new IsolatedSwarm().start(setup)));
}

/** Times `swarm()` beside Colyseus: for one client, for 32 with interest areas, and for 32 with one shared view. */
export async function measureSpeed(report: Report): Promise<void> {
  const compare = (name: string, [ours, theirs]: number[], atLeast?: number): void =>
    report.compare({ name, unit: 'µs', ours: ours * 1000, peer: 'Colyseus', theirs: theirs * 1000, atLeast });

  for (const { name, scene, encodeTarget, decodeTarget } of CASES) {
    const clients = await startBoth({ ...scene, side: 'rallynet-clients' }, { ...scene, side: 'colyseus-clients' });
    const decodeMs = await race(clients[0], clients[1], scene.ticks);
    const inView = [await clients[0].verify(), await clients[1].verify()];
    if (Math.abs(inView[0] / inView[1] - 1) > 0.05) throw new Error(`The clients hold ${inView.join(' and ')} units.`);
    const tape = await clients[0].tape();
    for (const contender of clients) contender.close();

    const servers = await startBoth({ ...scene, side: 'rallynet-server', tape }, { ...scene, side: 'colyseus-server' });
    compare(`swarm(), ${name}: assign plus encode`, await race(servers[0], servers[1], scene.ticks), encodeTarget);
    // With a shared view, each client does just what a lone one does.
    if (scene.clients === 1 || scene.radius) compare(`swarm(), ${name}: decode, in a client`, decodeMs, decodeTarget);
    for (const contender of servers) contender.close();
  }
}
