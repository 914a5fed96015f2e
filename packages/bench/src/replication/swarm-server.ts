import { interestGrid } from 'rallynet/replica';
import type { Transport } from 'rallynet/transport';
import { replicaTypeOf, type WorkloadType } from '../workloads/playback.ts';
import { GameServer } from './game-server.ts';
import { MARGIN_SHARE, type Scene } from './timed-swarm.ts';

type Unit = Record<'x' | 'y' | 'heading' | 'health', unknown>;

function assign(units: Unit[], frame: Float64Array): void {
  for (let i = 0; i < units.length; i++) {
    const unit = units[i];
    unit.x = frame[i * 4];
    unit.y = frame[i * 4 + 1];
    unit.heading = frame[i * 4 + 2];
    unit.health = frame[i * 4 + 3];
  }
}

const types = new Map<string, WorkloadType>();

/** A game defines a type once. A new class for each run would make the one `assign` above see ever more shapes. */
function typeOf({ workload, radius }: Scene): WorkloadType {
  const key = JSON.stringify([workload.fields, radius]);
  const interest = radius ? interestGrid({ radius, margin: radius * MARGIN_SHARE }) : undefined;
  const type = types.get(key) ?? replicaTypeOf(workload, interest && { interest });
  types.set(key, type);
  return type;
}

/** The server of a scene. It holds still until it is given frames to play. */
export class SwarmServer extends GameServer {
  /** The last frame that may be played, and the last that was. */
  due = 0;
  played = 0;
  readonly #scene: Scene;

  constructor(transport: Transport, scene: Scene) {
    super(transport, scene.workload, typeOf(scene));
    this.#scene = scene;
  }

  /** Starts with the first frame spawned. */
  async open(): Promise<void> {
    const { frames, radius } = this.#scene;
    const { entities } = this.playback;
    const units: Unit[] = [];
    await this.start(() => {
      if (this.played < this.due) assign(units, frames[++this.played]);
    });
    this.playback.play(0);
    for (const entity of entities.values()) units.push(entity as unknown as Unit);
    this.world.on('connection', (connection) => {
      if (radius) connection.viewpoint = entities.get(Number(connection.address));
    });
  }
}
