// Motion unlike `swarm` and `cubes`, to show what the codec does on worlds that it was not tuned for.
import { type Frame, seeded, TAU, type Workload, type WorkloadField } from './workload.ts';

const RATE = 20;
const COUNT = 500;
const TICKS = 200;

function axis(name: string): WorkloadField {
  return { name, kind: 'float', min: -327, max: 327, step: 0.01 };
}

/** Records `COUNT` entities on a plane. `start` makes one, and returns the function that moves it by a tick. */
function record(start: (random: () => number) => (tick: number) => number[]): Workload {
  const random = seeded(1);
  const movers = Array.from({ length: COUNT }, () => start(random));
  const frames = Array.from({ length: TICKS }, (_, tick): Frame => new Map(movers.map((move, id) => [id, move(tick)])));
  return { rate: RATE, fields: [axis('x'), axis('y')], frames };
}

/** Bodies on circles of many sizes and speeds: smooth, but never straight. */
export function orbits(): Workload {
  return record((random) => {
    const radius = 5 + random() * 200;
    const phase = random() * TAU;
    const turnPerTick = (0.2 + random()) / RATE;
    return (tick) => [radius * Math.cos(phase + tick * turnPerTick), radius * Math.sin(phase + tick * turnPerTick)];
  });
}

/** Pieces that rest on a grid, and now and then hop to a neighbouring tile. */
export function tiles(): Workload {
  return record((random) => {
    const tile = [Math.floor(random() * 200) - 100, Math.floor(random() * 200) - 100];
    return () => {
      if (random() < 0.2) tile[random() < 0.5 ? 0 : 1] += random() < 0.5 ? -1 : 1;
      return [...tile];
    };
  });
}

/** A random walk, on which the last step says nothing of the next. */
export function jitter(): Workload {
  return record((random) => {
    let position = [random() * 400 - 200, random() * 400 - 200];
    return () => {
      position = position.map((value) => value + random() - 0.5);
      return position;
    };
  });
}

/** A fresh random place every tick. Nothing can compress this below 4 bytes an entity. */
export function noise(): Workload {
  return record((random) => () => [random() * 654 - 327, random() * 654 - 327]);
}

/** Shells that are fired, arc under gravity and vanish on landing: ten spawns a tick, and as many despawns. */
export function projectiles(): Workload {
  const random = seeded(1);
  const shells = new Map<number, { x: number; y: number; speedX: number; speedY: number }>();
  let nextId = 0;
  const frames = Array.from({ length: TICKS }, (): Frame => {
    for (let shot = 0; shot < 10; shot++) {
      shells.set(nextId++, { x: random() * 200 - 100, y: 0, speedX: random() * 60 - 30, speedY: 5 + random() * 15 });
    }
    for (const [id, shell] of shells) {
      shell.speedY -= 9.81 / RATE;
      shell.x += shell.speedX / RATE;
      shell.y += shell.speedY / RATE;
      if (shell.y < 0) shells.delete(id);
    }
    return new Map([...shells].map(([id, { x, y }]) => [id, [x, y]]));
  });
  return { rate: RATE, fields: [axis('x'), axis('y')], frames };
}
