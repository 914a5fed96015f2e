// One player's side of the game: inputs out, and a scene and events in.
import type { EntityView, Room } from 'rallynet';
import { type Point, pointAt } from '../rules/arena.ts';
import { Ball, Match, Mote, Ship } from '../rules/entities.ts';
import { goalOf } from '../rules/match.ts';
import type { Intent, Scene, ShipView } from '../rules/scene.ts';
import { RELOAD_STEPS, type ShipInput, THRUST_LEVELS } from '../rules/ship.ts';
import { traceShot } from '../rules/shot.ts';
import { chatRpc, type Feat, featRpc, renameRpc, resizeSwarmRpc, type Shot, shotRpc } from './messages.ts';
import { Referee } from './referee.ts';
import { shipOf } from './world.ts';

/** A little slower than the host allows, so that it does not refuse a shot that we have drawn. */
const STEPS_BETWEEN_SHOTS = RELOAD_STEPS + 2;

export interface PlayerOptions {
  /** Asked 60 times a second. */
  intent(): Intent;
  /** A beam to draw: ours at once, and the others' when the host reports them. */
  onBeam?(shipId: number, end: Point): void;
  /** What the host says a shot hit. */
  onShot?(shot: Shot): void;
  onFeat?(feat: Feat): void;
  onChat?(ship: Ship | undefined, text: string): void;
  random?(): number;
}

/** Longer than a change of host takes. */
const STRANDED_MS = 6000;

export class Player {
  readonly room: Room;
  /** Off, the scene shows each state as it arrives. */
  smoothing = true;
  readonly #options: PlayerOptions;
  readonly #referee: Referee;
  #name?: string;
  #stepsUntilShot = 0;
  #statusChangedAtMs = 0;

  constructor(room: Room, options: PlayerOptions) {
    this.room = room;
    this.#options = options;
    this.#referee = new Referee(room, { sample: (ship) => this.#sample(ship), random: options.random });

    room.on('status', (status) => {
      this.#statusChangedAtMs = room.peer.clock.now();
      // The host that we now have may never have heard our name. If it goes too, the next is told.
      if (status === 'connected' && this.#name !== undefined) this.rename(this.#name).catch(() => {});
    });
    room.handle(chatRpc, (text, { from }) => options.onChat?.(shipOf(room, from), text));
    // Any player can broadcast, so check that news of the game comes from the host.
    room.handle(featRpc, (feat, { from }) => {
      if (from === room.hostId) options.onFeat?.(feat);
    });
    room.handle(shotRpc, (shot, { from }) => {
      if (from !== room.hostId) return;
      if (!this.prediction || shot.shipId !== this.ship?.networkId) options.onBeam?.(shot.shipId, shot.end);
      options.onShot?.(shot);
    });
  }

  /** Missing until the host has spawned it. */
  get ship(): Ship | undefined {
    return shipOf(this.room, this.room.id);
  }

  /** A room reconnects for however long it takes, so it is for the game to say when no host seems to be coming. */
  get isStranded(): boolean {
    const { status, peer } = this.room;
    return status === 'reconnecting' && peer.clock.now() - this.#statusChangedAtMs >= STRANDED_MS;
  }

  /** Off, our ship waits for the host before it moves. */
  get prediction(): boolean {
    return this.#referee.prediction.enabled;
  }

  set prediction(enabled: boolean) {
    this.#referee.prediction.enabled = enabled;
  }

  /** False, with nothing sent, while there is no host: only we would see the line. */
  say(text: string): boolean {
    if (this.room.status !== 'connected') return false;
    this.room.broadcast(chatRpc, text);
    return true;
  }

  rename(name: string): Promise<void> {
    this.#name = name;
    return this.room.call(renameRpc, name);
  }

  resizeSwarm(size: number): Promise<void> {
    return this.room.call(resizeSwarmRpc, size);
  }

  /** The world to draw now. */
  scene(): Scene {
    const { room } = this;
    this.#referee.ball.move();
    const ships = room.all(Ship).map((ship) => this.#viewOf(ship));
    const find = (ship?: Ship | null): ShipView | undefined => ships.find((view) => view.networkId === ship?.networkId);
    const [ball] = room.all(Ball);
    const [match] = room.all(Match);
    const ballView = ball && this.#shown(ball);
    return {
      ships,
      mine: find(this.ship),
      ball: ballView && { x: ballView.x, y: ballView.y, towedBy: find(ball.towedBy) },
      goal: match && goalOf(match),
      motes: room.all(Mote).map((mote) => this.#shown(mote)),
    };
  }

  #shown<Entity extends Ship | Ball | Mote>(entity: Entity): Entity | EntityView<Entity> {
    const isPredicted = this.prediction && entity instanceof Ship && entity.owner === this.room.id;
    return this.smoothing || isPredicted ? this.room.smoothed(entity) : entity;
  }

  #viewOf(ship: Ship): ShipView {
    const { x, y, vx, vy, aim, stunSteps } = this.#shown(ship);
    const { networkId, name, color, score, owner } = ship;
    const isHost = owner === this.room.hostId;
    const isAway = !this.room.players.includes(owner);
    return { networkId, x, y, vx, vy, aim, name, color, score, isStunned: stunSteps > 0, isHost, isAway };
  }

  #sample(ship: Ship): ShipInput {
    const { thrust, aim, fire } = this.#options.intent();
    const input = { thrustX: Math.round(thrust.x * THRUST_LEVELS), thrustY: Math.round(thrust.y * THRUST_LEVELS), aim };
    if (--this.#stepsUntilShot > 0 || !fire || this.#shown(ship).stunSteps > 0) return input;

    this.#stepsUntilShot = STEPS_BETWEEN_SHOTS;
    if (this.prediction) this.#drawOwnBeam(ship, aim);
    return { ...input, shotAt: this.#referee.lag.viewTime() };
  }

  #drawOwnBeam(ship: Ship, aim: number): void {
    const mine = this.#viewOf(ship);
    const views = this.room.all(Ship).map((other) => this.#viewOf(other));
    const ships = views.filter((view) => view.networkId !== mine.networkId && !view.isAway && !view.isStunned);
    const { length } = traceShot(mine, aim, { ships, motes: [], positionOf: (view) => view });
    this.#options.onBeam?.(ship.networkId, pointAt(mine, aim, length));
  }
}
