import { clamp, type Point, SHIP_RADIUS } from '../rules/arena.ts';
import type { Scene } from '../rules/scene.ts';
import type { Camera } from './camera.ts';
import { BALL_COLOR, FONT_FAMILY, NIGHT_COLOR, SHIP_COLORS } from './palette.ts';
import type { Pen } from './shapes.ts';

/** The middle of a line of text, and its width, in screen units. */
export type LabelBox = Point & { width: number };

/** Brings `box` onto the screen, and moves it up by whole lines until it covers none of `taken`, or down if the screen ends first. */
export function placeClear(
  box: LabelBox,
  taken: readonly LabelBox[],
  linePixels: number,
  screenWidth: number,
): LabelBox {
  const x = clamp(box.x, box.width / 2, screenWidth - box.width / 2);
  const isCovered = (y: number): boolean =>
    taken.some((other) => Math.abs(other.y - y) < linePixels && 2 * Math.abs(other.x - x) < other.width + box.width);
  const topmost = linePixels / 2;
  const start = Math.max(topmost, box.y);
  let y = start;
  while (isCovered(y)) y -= linePixels;
  if (y < topmost) for (y = start; isCovered(y); ) y += linePixels;
  return { ...box, x, y };
}

/** Names the goal and the ships. Ships crowd round the ball, so our own label is placed first and the rest make way. */
export function drawLabels(pen: Pen, camera: Camera, { ships, mine, goal }: Scene): void {
  const fontPixels = clamp(camera.scale * 17, 11, 15);
  const aboveShipPixels = (SHIP_RADIUS + 10) * camera.scale + 8;
  const taken: LabelBox[] = [];
  const write = (text: string, { x, y }: Point, color: string): void => {
    pen.strokeText(text, x, y);
    pen.fillStyle = color;
    pen.fillText(text, x, y);
  };
  pen.font = `700 ${fontPixels}px ${FONT_FAMILY}`;
  pen.textAlign = 'center';
  pen.textBaseline = 'middle';
  pen.strokeStyle = `${NIGHT_COLOR}aa`;
  pen.lineWidth = 3;
  if (goal) write('GOAL', camera.toScreen(goal), BALL_COLOR);
  for (const ship of [...ships].sort((a, b) => Number(b === mine) - Number(a === mine))) {
    const text = ship === mine ? 'YOU' : ship.name;
    const { x, y } = camera.toScreen(ship);
    const wanted = { x, y: y - aboveShipPixels, width: pen.measureText(text).width };
    const box = placeClear(wanted, taken, fontPixels, camera.width);
    taken.push(box);
    write(text, box, SHIP_COLORS[ship.color]);
  }
}
