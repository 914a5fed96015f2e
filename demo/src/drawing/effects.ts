import { distance, FULL_TURN, type Point, pointAt } from '../rules/arena.ts';
import type { ShipView } from '../rules/scene.ts';
import { SHIP_COLORS } from './palette.ts';
import { circle, line, type Pen, stroke } from './shapes.ts';

/** A hidden tab gets events but no frames, so old effects must make way. */
const MAX_EFFECTS = 200;
const TRAIL_MS = 320;
/** A ship that has moved further than this in a frame has jumped, and leaves no trail. */
const MAX_TRAIL_STEP = 120;

interface Effect {
  startMs: number;
  durationMs: number;
  /** `progress` runs from 0 to 1. */
  draw(pen: Pen, progress: number, ships: readonly ShipView[]): void;
}

/** Beams, sparks and trails. They are decoration: each screen makes its own. */
export class Effects {
  #effects: Effect[] = [];
  #trails = new Map<number, (Point & { atMs: number })[]>();

  /** The beam stays on the ship's nose, wherever this screen has the ship. */
  beam(shipId: number, end: Point): void {
    this.#add(190, (pen, progress, ships) => {
      const ship = ships.find(({ networkId }) => networkId === shipId);
      if (!ship) return;
      line(pen, pointAt(ship, ship.aim, 26), end);
      stroke(pen, `${SHIP_COLORS[ship.color]}55`, 13 * (1 - progress));
      stroke(pen, '#ffffff', 3 * (1 - progress));
    });
  }

  burst(at: Point, color: string, radius: number): void {
    const center = { x: at.x, y: at.y };
    const sparks = Array.from({ length: Math.ceil(4 + radius / 6) }, () => ({
      angle: Math.random() * FULL_TURN,
      reach: radius * (0.5 + Math.random()),
    }));
    this.#add(300 + 3 * radius, (pen, progress) => {
      const spread = 1 - (1 - progress) ** 3;
      circle(pen, center, 0.7 * radius * spread);
      for (const { angle, reach } of sparks) {
        const [tail, head] = [pointAt(center, angle, reach * spread ** 2), pointAt(center, angle, reach * spread)];
        pen.moveTo(tail.x, tail.y);
        pen.lineTo(head.x, head.y);
      }
      stroke(pen, color, 1.5 + radius / 60);
    });
  }

  draw(pen: Pen, ships: readonly ShipView[], nowMs: number): void {
    this.#trails = new Map(ships.map((ship) => [ship.networkId, this.#drawTrail(pen, ship, nowMs)]));
    this.#effects = this.#effects.filter(({ startMs, durationMs }) => nowMs < startMs + durationMs);
    for (const { startMs, durationMs, draw } of this.#effects) {
      const progress = Math.max(0, (nowMs - startMs) / durationMs);
      pen.globalAlpha = 1 - progress ** 2;
      draw(pen, progress, ships);
    }
    pen.globalAlpha = 1;
  }

  #drawTrail(pen: Pen, ship: ShipView, nowMs: number): (Point & { atMs: number })[] {
    const trail = (this.#trails.get(ship.networkId) ?? []).filter(({ atMs }) => nowMs - atMs < TRAIL_MS);
    trail.push({ x: ship.x, y: ship.y, atMs: nowMs });
    pen.lineCap = 'butt';
    for (let index = 1; index < trail.length; index++) {
      if (distance(trail[index - 1], trail[index]) > MAX_TRAIL_STEP) continue;
      const youth = 1 - (nowMs - trail[index].atMs) / TRAIL_MS;
      pen.globalAlpha = 0.45 * youth;
      line(pen, trail[index - 1], trail[index]);
      stroke(pen, SHIP_COLORS[ship.color], 2 + 13 * youth);
    }
    pen.lineCap = 'round';
    return trail;
  }

  #add(durationMs: number, draw: Effect['draw']): void {
    this.#effects.push({ startMs: performance.now(), durationMs, draw });
    if (this.#effects.length > MAX_EFFECTS) this.#effects.shift();
  }
}
