import type { Quaternion } from '@rallynet/bitstream';
import { checkInteger } from '@rallynet/bitstream/internal';
import { refuse, store } from './cells.ts';
import { checkFieldOptions, type Field, type FieldOptions, makeField } from './field.ts';
import { makeLane } from './lane.ts';

/** Closer than this cosine, slerp would divide by nearly zero, and a straight line is as good. */
const NEARLY_PARALLEL = 0.9999;

function slerp(from: Quaternion, to: Quaternion, share: number, into = {} as Quaternion): Quaternion {
  const cosine = from.x * to.x + from.y * to.y + from.z * to.z + from.w * to.w;
  const angle = Math.acos(Math.abs(cosine));
  const weigh = (part: number): number =>
    Math.abs(cosine) > NEARLY_PARALLEL ? part : Math.sin(part * angle) / Math.sin(angle);
  const fromWeight = weigh(1 - share);
  // A quaternion and its negative are one rotation, and the nearer of the two gives the shorter arc.
  const toWeight = cosine < 0 ? -weigh(share) : weigh(share);
  for (const axis of ['x', 'y', 'z', 'w'] as const) into[axis] = from[axis] * fromWeight + to[axis] * toWeight;
  return into;
}

/**
 * A rotation, `{ x, y, z, w }`, sent as its three smallest components in `bits` each (10 by default). It arrives
 * normalised, and perhaps negated, which is the same rotation.
 */
export function quaternion(options: { bits?: number } & FieldOptions<Quaternion> = {}): Field<Quaternion> {
  checkFieldOptions(options, 'bits');
  const { bits = 10 } = options;
  checkInteger('bits', bits, 2, 24);
  // An odd number of levels, so that zero is exact.
  const zero = (1 << (bits - 1)) - 1;
  const levels = zero * Math.SQRT2;
  const component = makeLane('linear', -zero, zero);
  const parts = new Float64Array(4);
  return makeField(
    {
      kind: 'quaternion',
      lanes: [makeLane('count', 0, 3), component, component, component],
      row: [3, zero, zero, zero],
      capture(value, lanes, at): boolean {
        if (!value) return refuse();
        parts[0] = value.x;
        parts[1] = value.y;
        parts[2] = value.z;
        parts[3] = value.w;
        let largest = 0;
        let squares = 0;
        for (let index = 0; index < 4; index++) {
          squares += parts[index] * parts[index];
          if (Math.abs(parts[index]) > Math.abs(parts[largest])) largest = index;
        }
        if (!(squares > 0 && squares < Infinity)) return refuse();
        const scale = (Math.sign(parts[largest]) * levels) / Math.sqrt(squares);
        let changed = store(lanes, at, largest);
        for (let index = 0, lane = at; index < 4; index++) {
          if (index !== largest && store(lanes, ++lane, (parts[index] * scale + zero + 0.5) | 0)) changed = true;
        }
        return changed;
      },
      restore(lanes, at, _blobs, _blob, into): Quaternion {
        let squares = 0;
        for (let index = 0, lane = at; index < 4; index++) {
          parts[index] = index === lanes[at] ? 0 : (lanes[++lane] - zero) / levels;
          squares += parts[index] * parts[index];
        }
        parts[lanes[at]] = Math.sqrt(Math.max(0, 1 - squares));
        const length = Math.sqrt(Math.max(1, squares));
        const value = into ?? { x: 0, y: 0, z: 0, w: 1 };
        value.x = parts[0] / length;
        value.y = parts[1] / length;
        value.z = parts[2] / length;
        value.w = parts[3] / length;
        return value;
      },
      blend: slerp,
      copy: (value) => ({ x: value?.x, y: value?.y, z: value?.z, w: value?.w }),
    },
    bits,
    options,
  );
}
