/** A point or a direction. */
export interface Vector3 {
  /** The first coordinate. */
  x: number;
  /** The second coordinate. */
  y: number;
  /** The third coordinate. */
  z: number;
}

/** A rotation, as a unit quaternion: its axis scaled by the sine of half its angle, and the cosine of that half. */
export interface Quaternion {
  /** The first coordinate of the scaled axis. */
  x: number;
  /** The second coordinate of the scaled axis. */
  y: number;
  /** The third coordinate of the scaled axis. */
  z: number;
  /** The cosine: 1 for no rotation. */
  w: number;
}
