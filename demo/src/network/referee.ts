// The host's side of the game. Every member sets it up, since any of them may become the host.
import { compensateLag, type LagCompensation, type Prediction, predict, type Room } from 'rallynet';
import { CENTER, pointAt } from '../rules/arena.ts';
import { Ball, Match, Mote, Ship } from '../rules/entities.ts';
import { endRound, goalOf, isInGoal, moveGoal, POINTS } from '../rules/match.ts';
import { hasJustFired, newShip, rename, type ShipInput, stepShip, stun } from '../rules/ship.ts';
import { traceShot } from '../rules/shot.ts';
import { newMote, stepSwarm } from '../rules/swarm.ts';
import { BallHandler } from './ball-handler.ts';
import { featRpc, renameRpc, resizeSwarmRpc, shipInput, shotRpc } from './messages.ts';
import { activeShips, shipOf } from './world.ts';

/** Spreads a change in the swarm's size over a second or so. */
const MOTES_PER_TICK = 100;

export interface RefereeOptions {
  /** Gives this player's next input. A dedicated server has none. */
  sample?(ship: Ship): ShipInput;
  random?(): number;
}

export class Referee {
  readonly prediction: Prediction<Ship>;
  readonly lag: LagCompensation;
  readonly ball: BallHandler;
  readonly #room: Room;
  readonly #random: () => number;

  constructor(room: Room, { sample, random = Math.random }: RefereeOptions = {}) {
    this.#room = room;
    this.#random = random;
    this.ball = new BallHandler(room);
    this.lag = compensateLag(room, { replicas: [Ship, Mote] });
    this.prediction = predict(room, Ship, {
      input: shipInput,
      sample,
      step: stepShip,
      onInput: (ship, { shotAt }) => {
        if (shotAt !== undefined && hasJustFired(ship)) this.#shoot(ship, shotAt);
      },
    });

    room.handle(renameRpc, (name, { from }) => {
      // A newcomer's name can arrive before the tick that would make their ship.
      if (room.isHost && room.players.includes(from)) rename(this.#shipFor(from), name);
    });
    room.handle(resizeSwarmRpc, (size) => {
      if (room.isHost) for (const match of room.all(Match)) match.swarmSize = size;
    });
    room.on('tick', () => {
      if (room.isHost) this.#tick();
    });
  }

  /** Makes whatever is missing, so the first host and a successor run the same code. */
  #tick(): void {
    const room = this.#room;
    const match = room.all(Match)[0] ?? room.spawn(Match);
    const ball = room.all(Ball)[0] ?? room.spawn(Ball, CENTER);
    if (match.goalX === 0) moveGoal(match, this.#random);
    for (const owner of room.players) this.#shipFor(owner);

    this.#resizeSwarm(match.swarmSize);
    stepSwarm(match, room.all(Mote), activeShips(room));
    this.#judgeBall(ball, match);

    const winner = endRound(room.all(Ship));
    if (winner) room.broadcast(featRpc, { kind: 'win', shipId: winner.networkId, at: CENTER });
  }

  #shipFor(owner: string): Ship {
    const room = this.#room;
    return shipOf(room, owner) ?? room.spawn(Ship, newShip(room.all(Ship)), { owner });
  }

  #resizeSwarm(size: number): void {
    const motes = this.#room.all(Mote);
    for (const mote of motes.slice(size, size + MOTES_PER_TICK)) this.#room.despawn(mote);
    const missing = Math.min(size - motes.length, MOTES_PER_TICK);
    for (let count = 0; count < missing; count++) this.#room.spawn(Mote, newMote(this.#random));
  }

  #judgeBall(ball: Ball, match: Match): void {
    const room = this.#room;
    const isLoose = ball.owner === room.id && ball.towedBy?.owner !== room.id;
    const ship = isLoose ? undefined : activeShips(room).find(({ owner }) => owner === ball.owner);
    const isGoal = ship !== undefined && isInGoal(ball, match);
    if (ship && ship.stunSteps === 0 && !isGoal) return;

    // Nobody may tow it now: its player has scored, been hit or gone.
    if (ball.owner !== room.id) room.setOwner(ball, room.id);
    ball.towedBy = null;
    if (!isGoal) return;

    ship.score += POINTS.goal;
    Object.assign(ball, CENTER, { vx: 0, vy: 0 });
    room.teleport(ball);
    room.broadcast(featRpc, { kind: 'goal', shipId: ship.networkId, at: goalOf(match) });
    moveGoal(match, this.#random);
  }

  /** Judges a shot against the world as its shooter saw it. */
  #shoot(shooter: Ship, viewTime: number): void {
    const room = this.#room;
    const seen = (target: Ship | Mote): { x: number; y: number } => {
      const { x, y } = this.lag.seenBy(shooter.owner, target, viewTime);
      return { x, y };
    };
    const {
      length,
      ship: victim,
      motes,
    } = traceShot<Ship | Mote>(shooter, shooter.aim, {
      ships: activeShips(room).filter((ship) => ship !== shooter && ship.stunSteps === 0),
      motes: room.all(Mote),
      positionOf: seen,
    });
    room.broadcast(shotRpc, {
      shipId: shooter.networkId,
      end: pointAt(shooter, shooter.aim, length),
      victimId: victim?.networkId,
      bursts: motes.map(seen),
    });

    shooter.score += motes.length * POINTS.mote + (victim ? POINTS.ship : 0);
    if (victim instanceof Ship) stun(victim, shooter.aim);
    for (const mote of motes) {
      Object.assign(mote, newMote(this.#random));
      room.teleport(mote);
    }
  }
}
