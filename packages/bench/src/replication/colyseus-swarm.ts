import { type Decoder, StateView } from '@colyseus/schema';
import { holdsValues } from '../workloads/precision.ts';
import type { Workload } from '../workloads/workload.ts';
import { type ColyseusEntity, ColyseusGame, type ColyseusState } from './colyseus-game.ts';
import { Meter } from './meter.ts';
import { type Audience, distanceBetween, MARGIN_SHARE, type TickCost, type TimedSwarm } from './timed-swarm.ts';

// A twin of rallynet's loop: one function for both would see two classes, and slow both down.
function assign(units: ColyseusEntity[], frame: Float64Array): void {
  for (let i = 0, at = 0; i < units.length; i++, at += 4) {
    const unit = units[i];
    unit.x = frame[at];
    unit.y = frame[at + 1];
    unit.heading = frame[at + 2];
    unit.health = frame[at + 3];
  }
}

interface Client {
  decoder: Decoder<ColyseusState>;
  view: StateView;
  /** 1 for each unit in view. */
  sees: Uint8Array;
}

/**
 * `@colyseus/schema` alone, with no network. With interest areas, its times include updating and encoding each
 * `StateView`, but not the search for what is in range, which Colyseus leaves to the game.
 */
export class ColyseusSwarm implements TimedSwarm {
  readonly #workload: Workload;
  readonly #frames: Float64Array[];
  readonly #radius: number | undefined;
  readonly #game: ColyseusGame;
  readonly #units: ColyseusEntity[];
  readonly #clients: Client[];
  readonly #serverMeter = new Meter();
  readonly #clientMeter = new Meter();
  #played = 0;

  constructor(workload: Workload, frames: Float64Array[], { clients, radius }: Audience) {
    this.#workload = workload;
    this.#frames = frames;
    this.#radius = radius;
    this.#game = new ColyseusGame(workload, radius !== undefined);
    this.#game.play(0);
    this.#units = [...this.#game.state.entities.values()];
    // Clients that share a view get the same bytes, so one stands for all.
    this.#clients = Array.from({ length: radius ? clients : 1 }, () => ({
      decoder: this.#game.newClient(),
      view: new StateView(),
      sees: new Uint8Array(this.#units.length),
    }));
    this.#tick();
  }

  async run(ticks: number): Promise<TickCost> {
    this.#serverMeter.take();
    this.#clientMeter.take();
    for (let i = 0; i < ticks; i++) {
      this.#played++;
      this.#tick();
    }
    return {
      serverMs: this.#serverMeter.take() / ticks,
      clientMs: this.#clientMeter.take() / ticks / this.#clients.length,
    };
  }

  async verify(): Promise<number> {
    let held = 0;
    for (const { decoder, sees } of this.#clients) {
      held += decoder.state.entities.size;
      for (const [id, values] of this.#workload.frames[this.#played]) {
        if (
          (!this.#radius || sees[id]) &&
          !holdsValues(this.#workload.fields, values, decoder.state.entities.get(`${id}`))
        ) {
          throw new Error(`A Colyseus client is behind on unit ${id}.`);
        }
      }
    }
    return held / this.#clients.length;
  }

  #tick(): void {
    const frame = this.#frames[this.#played];
    const crossings = this.#radius ? this.#findCrossings(frame, this.#radius) : undefined;
    const patches = this.#serverMeter.run(() => {
      assign(this.#units, frame);
      return crossings ? this.#encodeViews(crossings) : [this.#game.patch()];
    });
    this.#clientMeter.run(() => {
      for (const [i, { decoder }] of this.#clients.entries()) decoder.decode(patches[i]);
    });
  }

  /** For each client, the units that have just entered or left its area. */
  #findCrossings(frame: Float64Array, radius: number): number[][] {
    return this.#clients.map(({ sees }, client) => {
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
    const { encoder } = this.#game;
    for (const [client, { view, sees }] of this.#clients.entries()) {
      for (const id of crossings[client]) {
        if (sees[id]) view.add(this.#units[id]);
        else view.remove(this.#units[id]);
      }
    }
    const cursor = { offset: 0 };
    encoder.encode(cursor);
    const sharedOffset = cursor.offset;
    const patches = this.#clients.map(({ view }) => encoder.encodeView(view, sharedOffset, cursor));
    encoder.discardChanges();
    return patches;
  }
}
