import type * as Rapier from '@dimforge/rapier3d-compat';
import { type Frame, seeded, type Workload, type WorkloadField, type WorkloadValue } from './workload.ts';

const RATE = 60;

/** The parts of `@dimforge/rapier3d-compat` that `cubes` uses. */
export type Physics = Pick<typeof Rapier, 'World' | 'ColliderDesc' | 'RigidBodyDesc'>;

/** Loads and initialises the physics engine. */
export async function loadPhysics(): Promise<Physics> {
  const { default: rapier } = await import('@dimforge/rapier3d-compat');
  await rapier.init();
  return rapier;
}

function poseOf(body: Rapier.RigidBody): WorkloadValue[] {
  const position = body.translation();
  const { x, y, z, w } = body.rotation();
  return [position.x, position.y, position.z, { x, y, z, w }];
}

/** Rigid-body physics: a ball circles through 900 resting cubes and tosses those that it nears. */
export function cubes(physics: Physics, { ticks = 900, seed = 1 }: { ticks?: number; seed?: number } = {}): Workload {
  const { World, ColliderDesc, RigidBodyDesc } = physics;
  const random = seeded(seed);
  const world = new World({ x: 0, y: -9.81, z: 0 });
  world.createCollider(ColliderDesc.cuboid(64, 1, 64).setTranslation(0, -1, 0));
  const add = (x: number, y: number, z: number, shape: Rapier.ColliderDesc): Rapier.RigidBody => {
    const body = world.createRigidBody(RigidBodyDesc.dynamic().setTranslation(x, y, z));
    world.createCollider(shape, body);
    return body;
  };
  const ball = add(0, 3, -6.5, ColliderDesc.ball(1.5).setDensity(5));
  const boxes = Array.from({ length: 900 }, (_, i) =>
    add((i % 30) - 14.5, 0.25, Math.floor(i / 30) - 14.5, ColliderDesc.cuboid(0.25, 0.25, 0.25)),
  );
  const frames = Array.from({ length: ticks }, (_, tick): Frame => {
    const angle = (tick / RATE) * 0.9;
    ball.setLinvel({ x: 6 * Math.cos(angle), y: ball.linvel().y, z: 6 * Math.sin(angle) }, true);
    const centre = ball.translation();
    for (const box of boxes) {
      const { x, y, z } = box.translation();
      if (y > 0.5 || Math.hypot(x - centre.x, z - centre.z) > 4) continue;
      box.setLinvel({ x: random() * 4 - 2, y: 4 + random() * 3, z: random() * 4 - 2 }, true);
      box.setAngvel({ x: random() * 6 - 3, y: random() * 6 - 3, z: random() * 6 - 3 }, true);
    }
    world.step();
    return new Map([ball, ...boxes].map((body, id) => [id, poseOf(body)]));
  });
  world.free();
  const axis = (name: string): WorkloadField => ({ name, kind: 'float', min: -63, max: 63, step: 1 / 512 });
  return {
    rate: RATE,
    fields: [axis('x'), axis('y'), axis('z'), { name: 'rotation', kind: 'quaternion', bits: 9 }],
    frames,
  };
}
