import { scope } from './cells.ts';

/** One integer cell, from 0 to `span`, and the number that it stands for: (cell + lowest) × multiplier ÷ divisor. */
export interface Lane {
  readonly scale: 'count' | 'linear' | 'angle' | 'float32';
  readonly lowest: number;
  readonly span: number;
  readonly multiplier: number;
  readonly divisor: number;
  /** A value × `density` + `bias` rounds down to its cell, if that is from 0 to below `limit`: 0 for a float32. */
  readonly density: number;
  readonly bias: number;
  readonly limit: number;
  /** 32 less the bits that `span` takes. Differences wrap at that width. */
  readonly shift: number;
  /** Values beyond these are reported as clamped. */
  readonly min: number;
  readonly max: number;
}

/** The bits of the largest finite 32-bit float. */
export const FLOAT32_MAX_BITS = 0x7f7fffff;

const float = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(4));

export function makeLane(
  scale: Lane['scale'],
  lowest: number,
  highest: number,
  multiplier = 1,
  divisor = 1,
  min = lowest,
  max = highest,
): Lane {
  const span = highest - lowest;
  return {
    scale,
    lowest,
    span,
    multiplier,
    divisor,
    density: divisor / multiplier,
    bias: 0.5 - lowest,
    limit: scale === 'float32' ? 0 : span + 1,
    shift: Math.clz32(span || 1),
    min,
    max,
  };
}

/** The cell nearest to `value`, or `previous` if there is none. */
export function toCell(lane: Lane, value: number, previous: number): number {
  const cell = value * lane.density + lane.bias;
  return cell >= 0 && cell < lane.limit ? cell | 0 : toEdgeCell(lane, value, Math.floor(cell), previous);
}

function toEdgeCell(lane: Lane, value: number, cell: number, previous: number): number {
  if (lane.scale === 'angle' ? !Number.isFinite(cell) : Number.isNaN(cell)) {
    scope.problem = 'value-invalid';
    return previous;
  }
  if (lane.scale === 'angle') return cell & lane.span;
  if (value < lane.min || value > lane.max) scope.problem = 'value-clamped';
  if (lane.scale !== 'float32') return cell < 0 ? 0 : lane.span | 0;
  // Floats in order of value, so that near values have near cells.
  float.setFloat32(0, Math.abs(value));
  return (Math.sign(value) * Math.min(float.getInt32(0), FLOAT32_MAX_BITS) - lane.lowest) | 0;
}

export function fromCell(lane: Lane, cell: number): number {
  const steps = (cell >>> 0) + lane.lowest;
  if (lane.limit > 0) return (steps * lane.multiplier) / lane.divisor;
  float.setInt32(0, Math.abs(steps));
  return Math.sign(steps) * float.getFloat32(0);
}
