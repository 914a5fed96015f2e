import {
  array,
  boundedUtf8,
  defineRpc,
  enumeration,
  type Infer,
  optional,
  quantizedAngle,
  quantizedFloat,
  rangedInt,
  struct,
  u32,
  varUint,
} from 'rallynet';
import { ARENA_HEIGHT, ARENA_WIDTH } from '../rules/arena.ts';
import { MAX_NAME_LENGTH, MAX_SWARM } from '../rules/entities.ts';
import { THRUST_LEVELS } from '../rules/ship.ts';
import { MAX_MOTES_PER_SHOT } from '../rules/shot.ts';

export const MAX_CHAT_LENGTH = 120;

const thrust = rangedInt({ min: -THRUST_LEVELS, max: THRUST_LEVELS });
const point = struct({
  x: quantizedFloat({ min: 0, max: ARENA_WIDTH, step: 1, clamp: true }),
  y: quantizedFloat({ min: 0, max: ARENA_HEIGHT, step: 1, clamp: true }),
});

/** 19 bits a step, and 32 more on a shot. */
export const shipInput = struct({
  thrustX: thrust,
  thrustY: thrust,
  aim: quantizedAngle({ bits: 10 }),
  shotAt: optional(u32),
});

const shot = struct({
  shipId: varUint,
  end: point,
  victimId: optional(varUint),
  bursts: array(point, { maxLength: MAX_MOTES_PER_SHOT }),
});
export type Shot = Infer<typeof shot>;

const feat = struct({ kind: enumeration(['goal', 'win']), shipId: varUint, at: point });
export type Feat = Infer<typeof feat>;

// From a player to the host.
export const renameRpc = defineRpc('rename', { args: boundedUtf8({ maxBytes: 4 * MAX_NAME_LENGTH }) });
export const resizeSwarmRpc = defineRpc('resizeSwarm', { args: rangedInt({ min: 0, max: MAX_SWARM }) });
export const killHostRpc = defineRpc('killHost');

// From a player to everyone.
export const chatRpc = defineRpc('chat', { args: boundedUtf8({ maxBytes: 4 * MAX_CHAT_LENGTH }) });

// From the host to everyone. These only set off effects, so a late shot is better lost than resent.
export const shotRpc = defineRpc('shot', { args: shot, reliability: 'unreliable' });
export const featRpc = defineRpc('feat', { args: feat });
