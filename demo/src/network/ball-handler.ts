// The ball shows ownership: a player asks the host for it, and then moves it as their own.
import type { Room } from 'rallynet';
import { distance } from '../rules/arena.ts';
import { GRAB_DISTANCE, moveBall } from '../rules/ball.ts';
import { Ball, type Ship } from '../rules/entities.ts';
import { shipOf } from './world.ts';

/** A predicted ship is ahead of where the host has it, so a grab gets this much slack. */
const MAX_GRAB_DISTANCE = 6 * GRAB_DISTANCE;

export class BallHandler {
  readonly #room: Room;
  #movedAtMs: number;
  #isGrabbing = false;

  constructor(room: Room) {
    this.#room = room;
    this.#movedAtMs = room.peer.clock.now();
    room.decideOwnership((_, playerId) => this.#mayGrab(playerId));
    room.on('tick', () => {
      this.move();
      void this.#grabIfTouching();
    });
  }

  /** Brings the ball up to now, if it is ours. Ticks keep it going in a hidden tab; call this each frame as well. */
  move(): void {
    const room = this.#room;
    const nowMs = room.peer.clock.now();
    const seconds = (nowMs - this.#movedAtMs) / 1000;
    this.#movedAtMs = nowMs;
    const [ball] = room.all(Ball);
    if (!ball?.hasAuthority) return;
    moveBall(ball, seconds, ball.towedBy?.owner === room.id ? room.smoothed(ball.towedBy) : undefined);
  }

  /** Runs on the host, one request at a time, so two grabs at once have one winner. */
  #mayGrab(playerId: string): boolean {
    const [ball] = this.#room.all(Ball);
    const ship = shipOf(this.#room, playerId);
    const isLoose = ball.owner === this.#room.id && !ball.towedBy;
    return isLoose && ship?.stunSteps === 0 && distance(ship, ball) < MAX_GRAB_DISTANCE;
  }

  async #grabIfTouching(): Promise<void> {
    const room = this.#room;
    const [ball] = room.all(Ball);
    const ship = shipOf(room, room.id);
    if (!ball || !ship || ball.towedBy || this.#isGrabbing || !this.#canReach(ship, ball)) return;
    this.#isGrabbing = true;
    if (await room.requestOwnership(ball)) ball.towedBy = ship;
    this.#isGrabbing = false;
  }

  #canReach(ship: Ship, ball: Ball): boolean {
    return ship.stunSteps === 0 && distance(this.#room.smoothed(ship), this.#room.smoothed(ball)) < GRAB_DISTANCE;
  }
}
