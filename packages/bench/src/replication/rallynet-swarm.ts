import { cpuMs } from '../harness/measure.ts';
import { holdsValues } from '../workloads/precision.ts';
import { SimulatedGame } from './simulated-game.ts';
import { SwarmServer } from './swarm-server.ts';
import { recordTransport, Tape } from './tape.ts';
import { TapePlayer } from './tape-player.ts';
import { distanceBetween, type Scene, type TimedSwarm } from './timed-swarm.ts';

/** Ticks between the end of the downloads and the first frame. */
const SETTLING_TICKS = 10;

/** Plays a scene on the simulator, times its clients, and records what reaches its server. */
export class RallynetClients implements TimedSwarm {
  readonly tape = new Tape();
  readonly #game: SimulatedGame<SwarmServer>;
  readonly #scene: Scene;

  constructor(scene: Scene) {
    this.#scene = scene;
    this.#game = new SimulatedGame((transport) => new SwarmServer(recordTransport(transport, this.tape), scene));
  }

  /** Waits until every client has the first frame. */
  async start(): Promise<this> {
    await this.#game.server.open();
    await this.#game.join(this.#scene.clients);
    await this.#game.advance(SETTLING_TICKS);
    this.tape.cut();
    return this;
  }

  async run(ticks: number): Promise<number> {
    const { server, clientMeter } = this.#game;
    clientMeter.take();
    for (let i = 0; i < ticks; i++) {
      server.due++;
      await this.#game.advance(1);
      if (server.played !== server.due) throw new Error(`The server missed frame ${server.due}.`);
      this.tape.cut();
    }
    return clientMeter.take() / ticks / this.#scene.clients;
  }

  /** Throws unless every client holds the last frame played. Returns how many units a client holds, on average. */
  async verify(): Promise<number> {
    const { workload, frames, clients, radius = Infinity } = this.#scene;
    const { server, mirrors } = this.#game;
    const networkIds = server.networkIds();
    // Just long enough for the last frame to land: a client that had fallen behind would still be behind.
    await this.#game.advance(2);
    let held = 0;
    for (const [client, mirror] of mirrors.entries()) {
      for (const [id, values] of workload.frames[server.played]) {
        const entity = mirror.get(networkIds.get(id) ?? 0);
        if (entity) held++;
        const isDue = entity || distanceBetween(frames[server.played], client, id) < radius * 0.95;
        if (isDue && !holdsValues(workload.fields, values, entity)) {
          throw new Error(`rallynet's client ${client} ${entity ? 'is behind on' : 'lacks'} unit ${id}.`);
        }
      }
    }
    return held / clients;
  }
}

/**
 * Times a server by itself, on the inputs that `RallynetClients` recorded: assigning, interest, encoding, headers and
 * acknowledgements. Clients in the same process would evict its cache, as real ones do not.
 */
export class RallynetServer implements TimedSwarm {
  readonly #player: TapePlayer;
  readonly #server: SwarmServer;

  constructor(scene: Scene, tape: Tape) {
    this.#player = new TapePlayer(tape);
    this.#server = new SwarmServer(this.#player.transport, scene);
  }

  /** Every byte that the server has sent. */
  get bytesSent(): number {
    return this.#player.outflow.bytes;
  }

  /** Replays the clients' joining. */
  async start(): Promise<this> {
    await this.#server.open();
    await this.#player.playSlowly();
    return this;
  }

  async run(ticks: number): Promise<number> {
    const startMs = cpuMs();
    for (let i = 0; i < ticks; i++) {
      this.#server.due++;
      this.#player.play();
    }
    return (cpuMs() - startMs) / ticks;
  }
}
