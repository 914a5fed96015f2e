import { FULL_TURN, type Point } from '../rules/arena.ts';

export type Pen = CanvasRenderingContext2D;

const GLOW_PIXELS = 96;
const glows = new Map<string, HTMLCanvasElement>();

export function penOf(canvas: HTMLCanvasElement, settings?: CanvasRenderingContext2DSettings): Pen {
  const pen = canvas.getContext('2d', settings);
  if (!pen) throw new Error('This browser cannot draw on a canvas.');
  return pen;
}

export function circle(pen: Pen, { x, y }: Point, radius: number): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, FULL_TURN);
}

export function line(pen: Pen, from: Point, to: Point): void {
  pen.beginPath();
  pen.moveTo(from.x, from.y);
  pen.lineTo(to.x, to.y);
}

export function fill(pen: Pen, color: string): void {
  pen.fillStyle = color;
  pen.fill();
}

export function stroke(pen: Pen, color: string, width: number): void {
  pen.strokeStyle = color;
  pen.lineWidth = width;
  pen.stroke();
}

/** A soft light. Each colour is painted once and then stamped, which is far cheaper than `shadowBlur`. */
export function glow(pen: Pen, { x, y }: Point, radius: number, color: string): void {
  let sprite = glows.get(color);
  if (!sprite) {
    sprite = Object.assign(document.createElement('canvas'), { width: GLOW_PIXELS, height: GLOW_PIXELS });
    const spritePen = penOf(sprite);
    const middle = GLOW_PIXELS / 2;
    const gradient = spritePen.createRadialGradient(middle, middle, 0, middle, middle, middle);
    gradient.addColorStop(0, `${color}88`);
    gradient.addColorStop(0.4, `${color}2a`);
    gradient.addColorStop(1, `${color}00`);
    spritePen.fillStyle = gradient;
    spritePen.fillRect(0, 0, GLOW_PIXELS, GLOW_PIXELS);
    glows.set(color, sprite);
  }
  pen.drawImage(sprite, x - radius, y - radius, 2 * radius, 2 * radius);
}
