export { array, map } from './collections.ts';
export { quaternion } from './quaternion.ts';
export { ref } from './reference.ts';
export { angle, boolean, enumeration as enum, float, int } from './scalars.ts';
export { bytes, of, string } from './strings.ts';
export { struct, vector2, vector3 } from './structs.ts';
