import { interestGrid } from 'rallynet/replica';
import { holdsValues } from '../workloads/precision.ts';
import type { Workload } from '../workloads/workload.ts';
import { SimulatedGame } from './simulated-game.ts';
import {
  type Audience,
  distanceBetween,
  MARGIN_SHARE,
  type TickCost,
  type TimedSwarm,
  type Unit,
} from './timed-swarm.ts';

function assign(units: Unit[], frame: Float64Array): void {
  for (let i = 0; i < units.length; i++) {
    const unit = units[i];
    unit.x = frame[i * 4];
    unit.y = frame[i * 4 + 1];
    unit.heading = frame[i * 4 + 2];
    unit.health = frame[i * 4 + 3];
  }
}

/** rallynet's whole stack on the simulator. Its times include headers, acknowledgements and sending. */
export class RallynetSwarm implements TimedSwarm {
  readonly game: SimulatedGame;
  readonly #workload: Workload;
  readonly #frames: Float64Array[];
  readonly #audience: Audience;
  #played = 0;
  #due = 0;

  constructor(workload: Workload, frames: Float64Array[], audience: Audience) {
    const { radius } = audience;
    const rules = radius ? { interest: interestGrid({ radius, margin: radius * MARGIN_SHARE }) } : undefined;
    this.game = new SimulatedGame(workload, { rules });
    this.#workload = workload;
    this.#frames = frames;
    this.#audience = audience;
  }

  /** Spawns the first frame, and waits until every client has it. */
  async start(): Promise<this> {
    const { game } = this;
    const units: Unit[] = [];
    await game.start(() => {
      if (this.#played < this.#due) assign(units, this.#frames[++this.#played]);
    });
    game.playback.play(0);
    for (const entity of game.playback.entities.values()) units.push(entity as unknown as Unit);
    if (this.#audience.radius) {
      game.world.on('connection', (connection) => {
        connection.viewpoint = game.playback.entities.get(Number(connection.address.replace('client', '')));
      });
    }
    await game.network.run(Promise.all(Array.from({ length: this.#audience.clients }, () => game.join())));
    await game.advance(10);
    return this;
  }

  async run(ticks: number): Promise<TickCost> {
    const { serverMeter, clientMeter } = this.game;
    serverMeter.take();
    clientMeter.take();
    this.#due += ticks;
    await this.game.advance(ticks);
    if (this.#played !== this.#due) throw new Error(`The server played ${this.#played} of ${this.#due} frames.`);
    return { serverMs: serverMeter.take() / ticks, clientMs: clientMeter.take() / ticks / this.#audience.clients };
  }

  async verify(): Promise<number> {
    const { game } = this;
    const { clients, radius = Infinity } = this.#audience;
    // Just long enough for the last frame to land: a client that had fallen behind would still be behind.
    await game.advance(2);
    let held = 0;
    for (const [client, mirror] of game.mirrors.entries()) {
      for (const [id, values] of this.#workload.frames[this.#played]) {
        const entity = mirror.get(game.playback.entities.get(id)?.networkId ?? 0);
        if (entity) held++;
        const due = entity || distanceBetween(this.#frames[this.#played], client, id) < radius * 0.95;
        if (due && !holdsValues(this.#workload.fields, values, entity)) {
          throw new Error(`rallynet's client ${client} ${entity ? 'is behind on' : 'lacks'} unit ${id}.`);
        }
      }
    }
    return held / clients;
  }
}
