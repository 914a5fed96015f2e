import { joinRoom } from 'rallynet';
import { SimulatedNetwork, type SimulatedNetworkOptions } from 'rallynet/simulator';
import type { Feat, Shot } from '../network/messages.ts';
import type { Player } from '../network/player.ts';
import { Referee } from '../network/referee.ts';
import { Session } from '../network/session.ts';
import { roomOptions } from '../network/world.ts';
import { angleTo, distance, type Point, pointAt } from '../rules/arena.ts';
import { Ball, Match, Mote } from '../rules/entities.ts';
import type { Intent, Scene } from '../rules/scene.ts';

export const BAD_WIFI = { latencyMs: 75, jitterMs: 20, loss: 0.05 };
export const REST: Intent = { thrust: { x: 0, y: 0 }, aim: 0, fire: false };

export function flyTo({ mine }: Scene, target?: Point): Intent {
  if (!mine || !target) return REST;
  const thrust = pointAt({ x: 0, y: 0 }, angleTo(mine, target), Math.min(1, distance(mine, target) / 100));
  return { ...REST, thrust };
}

/** Games on the simulator, with players steered by functions. */
export class Arena {
  readonly network: SimulatedNetwork;
  #state: number;
  #joins = 0;

  constructor(options: SimulatedNetworkOptions = {}) {
    this.network = new SimulatedNetwork(options);
    this.#state = options.seed ?? 1;
  }

  readonly random = () => {
    this.#state = (this.#state * 48271) % 2147483647;
    return this.#state / 2147483647;
  };

  async serve(name = 'server') {
    const transport = this.network.transport(name, { dedicated: true });
    const room = await this.network.run(joinRoom('arena', { ...roomOptions, transport, host: 'always' }));
    new Referee(room, { random: this.random });
    return room;
  }

  /** Resolves once the player has a ship, or has failed to join. */
  async join(name: string, swarmSize = 0, onJoined?: (player: Player) => unknown) {
    const tester = {
      steer: (_scene: Scene): Intent => REST,
      shots: [] as Shot[],
      beams: [] as number[],
      feats: [] as Feat[],
      chat: [] as string[],
      states: [] as string[],
      get session(): Session {
        return session;
      },
      get player() {
        if (!session.player) throw new Error(`${name} is ${session.state.kind}.`);
        return session.player;
      },
      get room() {
        return this.player.room;
      },
      get ship() {
        if (!this.player.ship) throw new Error(`${name} has no ship.`);
        return this.player.ship;
      },
      get ball() {
        return this.room.all(Ball)[0];
      },
      get match() {
        return this.room.all(Match)[0];
      },
    };
    const session: Session = new Session({
      roomName: 'arena',
      // A page has a new address at every join.
      connection: () => ({ transport: this.network.transport(`${name}-${++this.#joins}`) }),
      random: this.random,
      intent: () => (session.player ? tester.steer(session.player.scene()) : REST),
      onBeam: (shipId) => tester.beams.push(shipId),
      onShot: (shot) => tester.shots.push(shot),
      onFeat: (feat) => tester.feats.push(feat),
      onChat: (ship, text) => tester.chat.push(`${ship?.name}: ${text}`),
      onState: ({ kind }) => tester.states.push(kind),
    });
    await this.network.run(session.join());
    if (!session.player) return tester;
    onJoined?.(session.player);
    await this.until(() => session.player?.ship !== undefined);
    await this.network.run(tester.player.resizeSwarm(swarmSize));
    await this.until(() => tester.room.all(Mote).length === swarmSize);
    return tester;
  }

  until(condition: () => boolean, timeoutMs = 20_000) {
    return this.network.runUntil(condition, { timeoutMs });
  }
}
