import { type Decoder, StateView } from '@colyseus/schema';
import { cpuMs } from '../harness/measure.ts';
import { holdsValues } from '../workloads/precision.ts';
import { type ColyseusEntity, ColyseusGame, type ColyseusState } from './colyseus-game.ts';
import { distanceBetween, MARGIN_SHARE, type Scene, type TimedSwarm } from './timed-swarm.ts';

// A twin of rallynet's loop: one function for both would see both libraries' classes, and slow both down.
function assign(units: ColyseusEntity[], frame: Float64Array): void {
  for (let i = 0, at = 0; i < units.length; i++, at += 4) {
    const unit = units[i];
    unit.x = frame[at];
    unit.y = frame[at + 1];
    unit.heading = frame[at + 2];
    unit.health = frame[at + 3];
  }
}

/**
 * Times `@colyseus/schema` encoding a scene, with no network. With interest areas that includes updating and encoding
 * each `StateView`, but not the search for what is in range, which Colyseus leaves to the game.
 */
export class ColyseusServer implements TimedSwarm {
  readonly game: ColyseusGame;
  /** For each client with an interest area, 1 for each unit in view. */
  readonly sees: Uint8Array[];
  /** The last frame played. */
  played = -1;
  /** What that frame sent: a patch for each view, or one for all clients. */
  patches: Uint8Array[] = [];
  readonly #scene: Scene;
  readonly #units: ColyseusEntity[];
  readonly #views: StateView[];

  constructor(scene: Scene) {
    this.#scene = scene;
    this.game = new ColyseusGame(scene.workload, scene.radius !== undefined);
    this.game.play(0);
    this.#units = [...this.game.state.entities.values()];
    this.#views = Array.from({ length: scene.radius ? scene.clients : 0 }, () => new StateView());
    this.sees = this.#views.map(() => new Uint8Array(this.#units.length));
    this.tick();
  }

  async run(ticks: number): Promise<number> {
    let totalMs = 0;
    for (let i = 0; i < ticks; i++) totalMs += this.tick();
    return totalMs / ticks;
  }

  /** Plays the next frame, and returns the milliseconds that count. */
  tick(): number {
    const { frames, radius } = this.#scene;
    const frame = frames[++this.played];
    const crossings = radius ? this.#findCrossings(frame, radius) : undefined;
    const startMs = cpuMs();
    assign(this.#units, frame);
    this.patches = crossings ? this.#encodeViews(crossings) : [this.game.patch()];
    return cpuMs() - startMs;
  }

  /** For each client, the units that have just entered or left its area. */
  #findCrossings(frame: Float64Array, radius: number): number[][] {
    return this.sees.map((sees, client) => {
      const crossed: number[] = [];
      for (let id = 0; id < sees.length; id++) {
        const inRange = +(distanceBetween(frame, client, id) <= radius * (1 + sees[id] * MARGIN_SHARE));
        if (inRange !== sees[id]) crossed.push(id);
        sees[id] = inRange;
      }
      return crossed;
    });
  }

  #encodeViews(crossings: number[][]): Uint8Array[] {
    const { encoder } = this.game;
    for (const [client, view] of this.#views.entries()) {
      for (const id of crossings[client]) {
        if (this.sees[client][id]) view.add(this.#units[id]);
        else view.remove(this.#units[id]);
      }
    }
    const cursor = { offset: 0 };
    encoder.encode(cursor);
    const sharedOffset = cursor.offset;
    const patches = this.#views.map((view) => encoder.encodeView(view, sharedOffset, cursor));
    encoder.discardChanges();
    return patches;
  }
}

/** Times `@colyseus/schema` decoding a scene. Clients that share a view get the same bytes, so one stands for all. */
export class ColyseusClients implements TimedSwarm {
  readonly #scene: Scene;
  readonly #server: ColyseusServer;
  readonly #decoders: Decoder<ColyseusState>[];

  constructor(scene: Scene) {
    this.#scene = scene;
    this.#server = new ColyseusServer(scene);
    this.#decoders = this.#server.patches.map(() => this.#server.game.newClient());
    this.#decode();
  }

  async run(ticks: number): Promise<number> {
    let totalMs = 0;
    for (let i = 0; i < ticks; i++) {
      this.#server.tick();
      totalMs += this.#decode();
    }
    return totalMs / ticks / this.#decoders.length;
  }

  /** Throws unless every client holds the last frame played. Returns how many units a client holds, on average. */
  verify(): number {
    const { fields, frames } = this.#scene.workload;
    let held = 0;
    for (const [client, { state }] of this.#decoders.entries()) {
      held += state.entities.size;
      for (const [id, values] of frames[this.#server.played]) {
        if (this.#server.sees[client]?.[id] !== 0 && !holdsValues(fields, values, state.entities.get(`${id}`))) {
          throw new Error(`Colyseus's client ${client} is behind on unit ${id}.`);
        }
      }
    }
    return held / this.#decoders.length;
  }

  #decode(): number {
    const startMs = cpuMs();
    for (const [client, decoder] of this.#decoders.entries()) decoder.decode(this.#server.patches[client]);
    return cpuMs() - startMs;
  }
}
