import { ARENA_HEIGHT, ARENA_WIDTH, CENTER, distance, GOAL_RADIUS, type Point } from './arena.ts';
import type { Match, Ship } from './entities.ts';

export const POINTS = { goal: 100, ship: 25, mote: 1 };
export const WINNING_SCORE = 1000;

const GOAL_MARGIN = 130;

export function goalOf(match: Match): Point {
  return { x: match.goalX, y: match.goalY };
}

export function isInGoal(ball: Point, match: Match): boolean {
  return distance(ball, goalOf(match)) < GOAL_RADIUS;
}

/** Puts the goal at the other end of the arena. */
export function moveGoal(match: Match, random: () => number): void {
  match.goalX = match.goalX > CENTER.x ? GOAL_MARGIN : ARENA_WIDTH - GOAL_MARGIN;
  match.goalY = Math.round(GOAL_MARGIN + random() * (ARENA_HEIGHT - 2 * GOAL_MARGIN));
}

/** If a ship has won the round, starts the next one and returns that ship. */
export function endRound(ships: readonly Ship[]): Ship | undefined {
  const [leader] = ships.toSorted((a, b) => b.score - a.score);
  if (!leader || leader.score < WINNING_SCORE) return undefined;
  for (const ship of ships) ship.score = 0;
  return leader;
}
