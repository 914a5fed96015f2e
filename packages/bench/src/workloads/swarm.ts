import { type Frame, seeded, TAU, type Workload, type WorkloadField } from './workload.ts';

const RATE = 20;

interface Unit {
  x: number;
  y: number;
  heading: number;
  speed: number;
  turn: number;
  health: number;
  awake: boolean;
}

/** The size of a `swarm`. */
export interface SwarmOptions {
  count?: number;
  ticks?: number;
  /** The share of units that ever acts. */
  awake?: number;
  seed?: number;
  /** Stretches the map in both directions, so that a larger count can keep the same density. */
  spread?: number;
}

function step(unit: Unit, random: () => number, spread: number): void {
  if (random() < 0.05) unit.turn = random() < 0.5 ? 0 : random() * 4 - 2;
  if (random() < 0.02) unit.speed = random() < 0.15 ? 0 : 2 + random() * 6;
  if (random() < 0.005) unit.health = Math.floor(random() * 101);
  if (Math.hypot(unit.x, unit.y) > 300 * spread) unit.heading = Math.atan2(-unit.y, -unit.x);
  unit.heading = (unit.heading + unit.turn / RATE + TAU) % TAU;
  unit.x += (Math.cos(unit.heading) * unit.speed) / RATE;
  unit.y += (Math.sin(unit.heading) * unit.speed) / RATE;
}

/** A top-down action game: units run, turn, stop and get hit. */
export function swarm({ count = 1000, ticks = 400, awake = 1, seed = 1, spread = 1 }: SwarmOptions = {}): Workload {
  const random = seeded(seed);
  const units = Array.from(
    { length: count },
    (): Unit => ({
      x: (random() * 500 - 250) * spread,
      y: (random() * 500 - 250) * spread,
      heading: random() * TAU,
      speed: 2 + random() * 6,
      turn: 0,
      health: 100,
      awake: random() < awake,
    }),
  );
  const frames = Array.from({ length: ticks }, (): Frame => {
    for (const unit of units) if (unit.awake) step(unit, random, spread);
    return new Map(units.map((unit, id) => [id, [unit.x, unit.y, unit.heading, unit.health]]));
  });
  const max = Math.ceil(327 * spread);
  const fields: WorkloadField[] = [
    { name: 'x', kind: 'float', min: -max, max, step: 0.01 },
    { name: 'y', kind: 'float', min: -max, max, step: 0.01 },
    { name: 'heading', kind: 'angle', bits: 8 },
    { name: 'health', kind: 'int', min: 0, max: 100 },
  ];
  return { rate: RATE, fields, frames };
}
