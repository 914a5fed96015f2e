import type { Quaternion } from 'rallynet/bitstream';
import { TAU, type WorkloadField, type WorkloadValue } from './workload.ts';

/** Allows for floating-point error on top of half a step. */
const SLACK = 1.001;

function isSameRotation(a: Quaternion, b: Quaternion, bits: number): boolean {
  const sign = a.x * b.x + a.y * b.y + a.z * b.z + a.w * b.w < 0 ? -1 : 1;
  const distance = Math.hypot(a.x - sign * b.x, a.y - sign * b.y, a.z - sign * b.z, a.w - sign * b.w);
  // Three components are each off by up to half a step, and the fourth, derived from them, by up to three halves.
  return distance <= Math.sqrt(12) * (Math.SQRT1_2 / (2 ** bits - 2)) * SLACK;
}

/** Whether `received` is `sent`, to the precision that the field asks for. */
export function isWithinPrecision(spec: WorkloadField, sent: WorkloadValue, received: WorkloadValue): boolean {
  if (spec.kind === 'quaternion') return isSameRotation(sent as Quaternion, received as Quaternion, spec.bits);
  const gap = Math.abs((sent as number) - (received as number));
  if (spec.kind === 'int') return gap === 0;
  if (spec.kind === 'float') return gap <= (spec.step / 2) * SLACK;
  return Math.min(gap % TAU, TAU - (gap % TAU)) <= (Math.PI / 2 ** spec.bits) * SLACK;
}

/** Whether an entity is there, and holds a frame's `values`. */
export function holdsValues(fields: WorkloadField[], values: WorkloadValue[], entity: object | undefined): boolean {
  const state = entity as Record<string, WorkloadValue> | undefined;
  return !!state && fields.every((spec, i) => isWithinPrecision(spec, values[i], state[spec.name]));
}
