// Everything that the game knows lives in these entities, so whichever player becomes the host can carry on.
import { defineReplica, field } from 'rallynet';
import { ARENA_HEIGHT, ARENA_WIDTH } from './arena.ts';

export const MAX_SWARM = 2000;
export const MAX_NAME_LENGTH = 16;
/** A ship's `color` is an index into this list, and its first name. */
export const COLOR_NAMES = ['Aqua', 'Coral', 'Lime', 'Pink', 'Sky', 'Peach', 'Mint', 'Pearl'] as const;

const body = {
  x: field.float({ min: 0, max: ARENA_WIDTH, step: 0.1 }),
  y: field.float({ min: 0, max: ARENA_HEIGHT, step: 0.1 }),
  vx: field.float({ min: -1000, max: 1000, step: 0.5 }),
  vy: field.float({ min: -1000, max: 1000, step: 0.5 }),
};

/** A player's ship. Its owner sends inputs and predicts the result; the host has the last word. */
export const Ship = defineReplica(
  'Ship',
  {
    ...body,
    aim: field.angle({ bits: 10 }),
    reloadSteps: field.int({ min: 0, max: 63 }),
    stunSteps: field.int({ min: 0, max: 127 }),
    name: field.string({ maxLength: 4 * MAX_NAME_LENGTH }),
    color: field.int({ min: 0, max: COLOR_NAMES.length - 1, once: true }),
    score: field.int({ min: 0, max: 4095 }),
  },
  { authority: 'host', priority: 100 },
);
export type Ship = InstanceType<typeof Ship>;

/** The ball. Whoever tows it owns it and moves it, with no round trip; a loose ball is the host's. */
export const Ball = defineReplica(
  'Ball',
  { ...body, towedBy: field.ref(() => Ship) },
  { spawnBy: 'host', transferable: true, onOwnerLeave: 'keep', priority: 100 },
);
export type Ball = InstanceType<typeof Ball>;

/** One of the swarm. Its low priority lets ships and the ball go first on a congested link. */
export const Mote = defineReplica(
  'Mote',
  {
    x: field.float({ min: 0, max: ARENA_WIDTH, step: 0.5 }),
    y: field.float({ min: 0, max: ARENA_HEIGHT, step: 0.5 }),
    heading: field.angle({ bits: 6 }),
  },
  { authority: 'host', onOwnerLeave: 'keep' },
);
export type Mote = InstanceType<typeof Mote>;

/** The one entity for what belongs to nobody. */
export const Match = defineReplica(
  'Match',
  {
    goalX: field.int({ min: 0, max: ARENA_WIDTH }),
    goalY: field.int({ min: 0, max: ARENA_HEIGHT }),
    swarmSize: field.int({ min: 0, max: MAX_SWARM, default: 500 }),
    /** How far the flocks are along their looping routes. */
    swarmPhase: field.angle({ bits: 16 }),
  },
  { authority: 'host', onOwnerLeave: 'keep', priority: 100 },
);
export type Match = InstanceType<typeof Match>;

export const replicas = [Ship, Ball, Mote, Match];
