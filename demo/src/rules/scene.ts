import type { Point } from './arena.ts';

/** A ship as one player sees it now. */
export interface ShipView extends Point {
  networkId: number;
  vx: number;
  vy: number;
  aim: number;
  name: string;
  color: number;
  score: number;
  isStunned: boolean;
  isHost: boolean;
  /** Its player has gone, and may yet come back for it. */
  isAway: boolean;
}

/** The world as one player sees it now: all that drawing and steering know of the network. */
export interface Scene {
  ships: readonly ShipView[];
  mine?: ShipView;
  ball?: Point & { towedBy?: ShipView };
  goal?: Point;
  motes: readonly Readonly<Point & { networkId: number; heading: number }>[];
}

/** What a player wants to do now. */
export interface Intent {
  /** Each axis from -1 to 1. */
  thrust: Point;
  aim: number;
  fire: boolean;
}
