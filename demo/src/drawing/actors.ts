import { angleTo, BALL_RADIUS, FULL_TURN, GOAL_RADIUS, type Point, pointAt, SHIP_RADIUS } from '../rules/arena.ts';
import type { Scene, ShipView } from '../rules/scene.ts';
import { FLOCKS, flockOf } from '../rules/swarm.ts';
import { BALL_COLOR, FLOCK_COLORS, NIGHT_COLOR, SHIP_COLORS } from './palette.ts';
import { circle, fill, glow, line, type Pen, stroke } from './shapes.ts';

const MOTE_LENGTH = 9;

/** Plain triangles, with no transform or change of style between them, which a canvas draws cheaply. */
export function drawSwarm(pen: Pen, motes: Scene['motes']): void {
  for (let flock = 0; flock < FLOCKS; flock++) {
    pen.fillStyle = FLOCK_COLORS[flock];
    for (const mote of motes) {
      if (flockOf(mote) !== flock) continue;
      const { x, y, heading } = mote;
      const [dx, dy] = [Math.cos(heading) * MOTE_LENGTH, Math.sin(heading) * MOTE_LENGTH];
      pen.beginPath();
      pen.moveTo(x + 0.7 * dx, y + 0.7 * dy);
      pen.lineTo(x - 0.5 * dx - 0.3 * dy, y - 0.5 * dy + 0.3 * dx);
      pen.lineTo(x - 0.5 * dx + 0.3 * dy, y - 0.5 * dy - 0.3 * dx);
      pen.fill();
    }
  }
}

export function drawGoal(pen: Pen, goal: Point, seconds: number): void {
  glow(pen, goal, 1.7 * GOAL_RADIUS, '#8a6a1c');
  circle(pen, goal, GOAL_RADIUS);
  stroke(pen, BALL_COLOR, 3);
  const ripple = (seconds * 0.7) % 1;
  pen.globalAlpha = 0.5 * Math.sin(ripple * Math.PI);
  circle(pen, goal, GOAL_RADIUS * (1 - 0.7 * ripple));
  stroke(pen, BALL_COLOR, 2);
  pen.globalAlpha = 1;
  for (let third = 0; third < 3; third++) {
    const start = seconds * 0.6 + (third * FULL_TURN) / 3;
    pen.beginPath();
    pen.arc(goal.x, goal.y, GOAL_RADIUS + 10, start, start + 1.1);
    stroke(pen, `${BALL_COLOR}77`, 4);
  }
}

export function drawBall(pen: Pen, ball: NonNullable<Scene['ball']>, seconds: number): void {
  const color = ball.towedBy ? SHIP_COLORS[ball.towedBy.color] : BALL_COLOR;
  if (ball.towedBy) {
    line(pen, ball.towedBy, ball);
    stroke(pen, `${color}aa`, 3);
  }
  glow(pen, ball, 5 * BALL_RADIUS, BALL_COLOR);
  circle(pen, ball, BALL_RADIUS + 7 + (ball.towedBy ? 0 : 3 * Math.sin(seconds * 5)));
  stroke(pen, `${color}cc`, 2.5);
  circle(pen, ball, BALL_RADIUS);
  fill(pen, BALL_COLOR);
  circle(pen, ball, 0.62 * BALL_RADIUS);
  fill(pen, '#fff6d6');
}

export function drawShip(pen: Pen, ship: ShipView, seconds: number): void {
  const color = SHIP_COLORS[ship.color];
  pen.save();
  pen.globalAlpha = ship.isAway ? 0.25 : 1;
  glow(pen, ship, 3.6 * SHIP_RADIUS, color);
  pen.translate(ship.x, ship.y);
  pen.rotate(ship.aim + (ship.isStunned ? seconds * 16 : 0));
  pen.scale(SHIP_RADIUS, SHIP_RADIUS);
  pen.beginPath();
  pen.moveTo(1.35, 0);
  pen.lineTo(-0.9, 0.95);
  pen.lineTo(-0.45, 0);
  pen.lineTo(-0.9, -0.95);
  pen.closePath();
  fill(pen, ship.isStunned ? NIGHT_COLOR : color);
  stroke(pen, color, 0.16);
  pen.beginPath();
  pen.moveTo(0.62, 0);
  pen.lineTo(-0.2, 0.3);
  pen.lineTo(-0.2, -0.3);
  fill(pen, ship.isStunned ? color : NIGHT_COLOR);
  pen.restore();
}

/** Chevrons that march from our ship towards where it should go. */
export function drawGuide(pen: Pen, from: Point, to: Point, seconds: number): void {
  const angle = angleTo(from, to);
  for (let index = 0; index < 3; index++) {
    const progress = (seconds * 0.8 + index / 3) % 1;
    const tip = pointAt(from, angle, 46 + 48 * progress);
    const [left, right] = [pointAt(tip, angle + 2.3, 11), pointAt(tip, angle - 2.3, 11)];
    line(pen, left, tip);
    pen.lineTo(right.x, right.y);
    pen.globalAlpha = 0.8 * Math.sin(progress * Math.PI);
    stroke(pen, BALL_COLOR, 3);
  }
  pen.globalAlpha = 1;
}
