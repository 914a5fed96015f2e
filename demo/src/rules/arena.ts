/** A place in the arena, or a direction. */
export interface Point {
  x: number;
  y: number;
}

export const ARENA_WIDTH = 1200;
export const ARENA_HEIGHT = 840;
export const CENTER: Readonly<Point> = { x: ARENA_WIDTH / 2, y: ARENA_HEIGHT / 2 };

export const SHIP_RADIUS = 20;
export const BALL_RADIUS = 15;
export const GOAL_RADIUS = 72;

export const TICK_RATE = 20;
export const TICK_SECONDS = 1 / TICK_RATE;
export const FULL_TURN = 2 * Math.PI;

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

export function angleTo(from: Point, to: Point): number {
  return Math.atan2(to.y - from.y, to.x - from.x);
}

export function pointAt(from: Point, angle: number, length: number): Point {
  return { x: from.x + Math.cos(angle) * length, y: from.y + Math.sin(angle) * length };
}

/** Moves a round body for `seconds`, and bounces it off the walls. */
export function glide(body: Point & { vx: number; vy: number }, radius: number, seconds: number): void {
  const x = body.x + body.vx * seconds;
  const y = body.y + body.vy * seconds;
  body.x = clamp(x, radius, ARENA_WIDTH - radius);
  body.y = clamp(y, radius, ARENA_HEIGHT - radius);
  if (x < radius || x > ARENA_WIDTH - radius) body.vx *= -0.5;
  if (y < radius || y > ARENA_HEIGHT - radius) body.vy *= -0.5;
}
