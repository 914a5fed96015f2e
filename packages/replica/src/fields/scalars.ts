import { checkInteger } from '@rallynet/bitstream/internal';
import { demand } from '../errors.ts';
import { refuse, store } from './cells.ts';
import { checkFieldOptions, type Field, type FieldKind, type FieldOptions, itself, makeField } from './field.ts';
import { FLOAT32_MAX_BITS, fromCell, type Lane, makeLane, toCell } from './lane.ts';

/** The values that a float can take: the multiples of `step` from `min` to `max`. Leave all out for a 32-bit float. */
export type FloatRange = { min: number; max: number; step: number } | { min?: never; max?: never; step?: never };

const MAX_SPAN = 2 ** 32 - 1;

const TURN = 2 * Math.PI;

function blendFloats(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** By the shorter way round. */
function blendAngles(from: number, to: number, share: number): number {
  const angle = from + (to - from - TURN * Math.round((to - from) / TURN)) * share;
  return angle - TURN * Math.floor(angle / TURN);
}

function numberField(
  kind: FieldKind,
  lane: Lane,
  detail: unknown,
  options: FieldOptions<number>,
  blend?: Field<number>['blend'],
): Field<number> {
  return makeField(
    {
      kind,
      lanes: [lane],
      row: [toCell(lane, 0, 0)],
      capture: (value, lanes, at) =>
        typeof value === 'number' ? store(lanes, at, toCell(lane, value, lanes[at])) : refuse(),
      restore: (lanes, at) => fromCell(lane, lanes[at]),
      copy: itself,
      blend,
    },
    detail,
    options,
  );
}

/** A number, rounded to a multiple of `step` and clamped to `min` and `max`. With no range, it is a 32-bit float. */
export function float(options: FloatRange & FieldOptions<number> = {}): Field<number> {
  checkFieldOptions(options, 'min', 'max', 'step');
  if ((options.min ?? options.max ?? options.step) === undefined) {
    const lane = makeLane('float32', -FLOAT32_MAX_BITS, FLOAT32_MAX_BITS, 1, 1, -3.4028235e38, 3.4028235e38);
    return numberField('float', lane, '', options, blendFloats);
  }
  const { min, max, step } = options as Record<'min' | 'max' | 'step', number>;
  // Dividing by 10 gives 0.3 where multiplying by 0.1 gives 0.30000000000000004.
  const divisor = 1 / Math.round(1 / step) === step ? Math.round(1 / step) : 1;
  const lowest = Math.ceil(min / step - 1e-6) + 0;
  const highest = Math.floor(max / step + 1e-6);
  demand(
    step > 0 && highest > lowest && highest - lowest <= MAX_SPAN,
    'A float needs min, max and step, with from 2 to 2^32 steps between them.',
  );
  const lane = makeLane('linear', lowest, highest, divisor > 1 ? 1 : step, divisor, min, max);
  return numberField('float', lane, [min, max, step], options, blendFloats);
}

/** A whole number, clamped to `min` and `max`. These default to the range of a signed 32-bit integer. */
export function int(options: { min?: number; max?: number } & FieldOptions<number> = {}): Field<number> {
  checkFieldOptions(options, 'min', 'max');
  const { min = -(2 ** 31), max = 2 ** 31 - 1 } = options;
  checkInteger('min', min, -(2 ** 51), 2 ** 51);
  checkInteger('max', max, min, min + MAX_SPAN);
  return numberField('int', makeLane('count', min, max), [min, max], options);
}

/** An angle in radians, in 2^`bits` steps (10 bits by default). Any angle may be written; it arrives in [0, 2π). */
export function angle(options: { bits?: number } & FieldOptions<number> = {}): Field<number> {
  checkFieldOptions(options, 'bits');
  const { bits = 10 } = options;
  checkInteger('bits', bits, 1, 24);
  return numberField('angle', makeLane('angle', 0, (1 << bits) - 1, TURN, 1 << bits), bits, options, blendAngles);
}

function choice<T>(kind: FieldKind, values: readonly T[], detail: string, options: FieldOptions<T>): Field<T> {
  checkFieldOptions(options);
  return makeField(
    {
      kind,
      lanes: [makeLane('count', 0, values.length - 1)],
      row: [0],
      capture(value, lanes, at): boolean {
        const index = values.indexOf(value);
        return index < 0 ? refuse() : store(lanes, at, index);
      },
      restore: (lanes, at) => values[lanes[at]],
      copy: itself,
    },
    detail,
    options,
  );
}

/** True or false. The default is false. */
export function boolean(options: FieldOptions<boolean> = {}): Field<boolean> {
  return choice('boolean', [false, true], '', options);
}

/** One of a list of strings or numbers. The default is the first. */
export function enumeration<const T extends string | number>(
  values: readonly T[],
  options: FieldOptions<T> = {},
): Field<T> {
  demand(Array.isArray(values) && values.length > 0, 'An enum needs an array of values.');
  return choice<T>('enum', [...values], JSON.stringify(values), options);
}
