import type { Field, Fields } from '@rallynet/replica';
import type { State } from '../state.ts';

type Rotation = Record<'x' | 'y' | 'z' | 'w', number>;

const TURN = 2 * Math.PI;
/** Closer than this cosine, slerp would divide by nearly zero, and a straight line is as good. */
const NEARLY_PARALLEL = 0.9999;

/** Writes into `out` the state a `share` of the way between two others. A share above 1 extrapolates. */
export function blendState(fields: Fields, out: State, from: State, to: State, share: number): State {
  for (const name in fields) out[name] = blendValue(fields[name], out[name], from[name], to[name], share);
  return out;
}

function blendValue(field: Field<unknown>, out: unknown, from: unknown, to: unknown, share: number): unknown {
  switch (field.kind) {
    case 'float':
      return (from as number) + ((to as number) - (from as number)) * share;
    case 'angle': {
      const change = (to as number) - (from as number);
      const angle = (from as number) + (change - TURN * Math.round(change / TURN)) * share;
      return angle - TURN * Math.floor(angle / TURN);
    }
    case 'quaternion':
      return slerp((out ?? {}) as Rotation, from as Rotation, to as Rotation, share);
    case 'vector':
    case 'struct':
      return blendState(field.fields as Fields, (out ?? {}) as State, from as State, to as State, share);
    default:
      return share < 1 ? from : to;
  }
}

function slerp(out: Rotation, from: Rotation, to: Rotation, share: number): Rotation {
  const cosine = from.x * to.x + from.y * to.y + from.z * to.z + from.w * to.w;
  const angle = Math.acos(Math.abs(cosine));
  const weigh = (part: number): number =>
    Math.abs(cosine) > NEARLY_PARALLEL ? part : Math.sin(part * angle) / Math.sin(angle);
  const fromWeight = weigh(1 - share);
  // A quaternion and its negative are one rotation, and the nearer of the two gives the shorter arc.
  const toWeight = cosine < 0 ? -weigh(share) : weigh(share);
  for (const axis of ['x', 'y', 'z', 'w'] as const) out[axis] = from[axis] * fromWeight + to[axis] * toWeight;
  return out;
}
