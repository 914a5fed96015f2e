/** A point or a direction. */
export interface Vector3 {
  x: number;
  y: number;
  z: number;
}

/** A rotation, as a unit quaternion. */
export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}
