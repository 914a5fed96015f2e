import { ARENA_HEIGHT, ARENA_WIDTH, CENTER } from '../rules/arena.ts';
import { circle, line, type Pen, stroke } from './shapes.ts';

const GRID_SPACING = 60;

/** What never moves. It has a canvas of its own, and is painted only when the window changes size. */
export function drawFloor(pen: Pen): void {
  const walls = new Path2D();
  walls.roundRect(-4, -4, ARENA_WIDTH + 8, ARENA_HEIGHT + 8, 26);
  const light = pen.createRadialGradient(CENTER.x, CENTER.y, 0, CENTER.x, CENTER.y, 0.62 * ARENA_WIDTH);
  light.addColorStop(0, '#171a44');
  light.addColorStop(1, '#0b0d24');
  pen.fillStyle = light;
  pen.fill(walls);

  for (let x = GRID_SPACING; x < ARENA_WIDTH; x += GRID_SPACING) {
    line(pen, { x, y: 0 }, { x, y: ARENA_HEIGHT });
    stroke(pen, x === CENTER.x ? '#8f9bff30' : '#8f9bff0e', 1.5);
  }
  for (let y = GRID_SPACING; y < ARENA_HEIGHT; y += GRID_SPACING) {
    line(pen, { x: 0, y }, { x: ARENA_WIDTH, y });
    stroke(pen, '#8f9bff0e', 1.5);
  }
  circle(pen, CENTER, 2 * GRID_SPACING);
  stroke(pen, '#8f9bff30', 1.5);

  const rim = pen.createLinearGradient(0, 0, ARENA_WIDTH, ARENA_HEIGHT);
  rim.addColorStop(0, '#35e6ffaa');
  rim.addColorStop(0.5, '#7a6cff88');
  rim.addColorStop(1, '#ff7ad9aa');
  pen.strokeStyle = rim;
  pen.lineWidth = 2.5;
  pen.shadowColor = '#7a6cff';
  pen.shadowBlur = 14;
  pen.stroke(walls);
}
