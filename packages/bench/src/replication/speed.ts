import type { Report } from '../harness/suite.ts';
import { swarm } from '../workloads/swarm.ts';
import { ColyseusSwarm } from './colyseus-swarm.ts';
import { type RaceResult, race } from './race.ts';
import { RallynetSwarm } from './rallynet-swarm.ts';
import { type Audience, flatten } from './timed-swarm.ts';

/** Shows a client about a tenth of the map. */
export const INTEREST_RADIUS = 90;

/** Times `swarm()` beside Colyseus: for one client, for 32 with interest areas, and for 32 with one shared view. */
export async function measureSpeed(report: Report): Promise<void> {
  const workload = swarm();
  const frames = flatten(workload);
  const play = async (audience: Audience): Promise<RaceResult[]> => {
    const ours = await new RallynetSwarm(workload, frames, audience).start();
    return race([ours, new ColyseusSwarm(workload, frames, audience)], frames.length - 1);
  };
  const compare = (name: string, [ours, theirs]: RaceResult[], side: 'serverMs' | 'clientMs', atLeast?: number): void =>
    report.compare({
      name,
      unit: 'µs',
      ours: ours[side] * 1000,
      peer: 'Colyseus',
      theirs: theirs[side] * 1000,
      atLeast,
    });

  const alone = await play({ clients: 1 });
  compare('swarm(), assign plus encode, a tick', alone, 'serverMs', 1.5);
  compare('swarm(), decode, a tick', alone, 'clientMs', 2);

  const apart = await play({ clients: 32, radius: INTEREST_RADIUS });
  compare('32 clients with interest areas, server tick', apart, 'serverMs', 2);
  compare('32 clients with interest areas, one decode', apart, 'clientMs');
  report.note(
    `In view of a client: ${apart[0].inView.toFixed(1)} units, and ${apart[1].inView.toFixed(1)} in Colyseus.`,
  );

  compare('32 clients with one shared view, server tick', await play({ clients: 32 }), 'serverMs');
}
