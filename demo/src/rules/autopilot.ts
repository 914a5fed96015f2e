import { angleTo, CENTER, distance, pointAt } from './arena.ts';
import type { Intent, Scene } from './scene.ts';
import { SHOT_RANGE } from './shot.ts';

const ORIGIN = { x: 0, y: 0 };
/** Less than full thrust, so that a person can win. */
const THRUST = 0.62;

/** Plays for a player who is not at the controls: fetches the ball, tows it home, and shoots at whoever has it. */
export function autopilot({ mine, ball, goal }: Scene, seconds: number): Intent {
  if (!mine || !ball) return { thrust: ORIGIN, aim: 0, fire: false };
  const isTowing = ball.towedBy === mine;
  // The ball trails behind, so fly a little past the goal.
  const destination = isTowing && goal ? pointAt(goal, angleTo(CENTER, goal), 30) : ball;
  const course = angleTo(mine, destination) + 0.45 * Math.sin(seconds * 2);
  const rival = isTowing ? undefined : ball.towedBy;
  const isHunting = rival !== undefined && distance(mine, rival) < SHOT_RANGE;
  return {
    thrust: pointAt(ORIGIN, course, THRUST),
    aim: isHunting ? angleTo(mine, rival) + 0.3 * Math.sin(seconds * 3) : course,
    fire: Math.sin(seconds * 1.7) > (isHunting ? 0 : 0.7),
  };
}
