import { angleTo, BALL_RADIUS, distance, glide, type Point, pointAt, TICK_SECONDS } from './arena.ts';
import type { Ball } from './entities.ts';

/** A ship picks up a loose ball from this far away. */
export const GRAB_DISTANCE = 56;
const ROPE_LENGTH = 40;
const ROPE_STIFFNESS = 150;
const MAX_STRETCH = 60;
const DRAG_PER_SECOND = { towed: 9, loose: 2 };

/** Moves the ball on an elastic rope behind `ship`, or rolls it to a stop without one. */
export function moveBall(ball: Ball, elapsedSeconds: number, ship?: Point): void {
  // One long step, after a stall, would fling it across the arena.
  const seconds = Math.min(elapsedSeconds, 1.5 * TICK_SECONDS);
  const stretch = ship ? Math.min(MAX_STRETCH, Math.max(0, distance(ball, ship) - ROPE_LENGTH)) : 0;
  const pull = pointAt({ x: 0, y: 0 }, ship ? angleTo(ball, ship) : 0, stretch * ROPE_STIFFNESS);
  const kept = Math.exp(-DRAG_PER_SECOND[ship ? 'towed' : 'loose'] * seconds);
  ball.vx = (ball.vx + pull.x * seconds) * kept;
  ball.vy = (ball.vy + pull.y * seconds) * kept;
  glide(ball, BALL_RADIUS, seconds);
}
