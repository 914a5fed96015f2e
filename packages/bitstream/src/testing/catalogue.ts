// Every type of the package, with values to try on it.
import fc from 'fast-check';
import * as api from '../index.ts';

export interface Entry {
  type: api.BitType<unknown>;
  values: fc.Arbitrary<unknown>;
  /** For a lossy type: how far a number may move, or how to measure the error and the most it may be. */
  tolerance?: number;
  distance?(sent: never, received: never): number;
}

const int = (min: number, max: number) => fc.integer({ min, max });
const real = (min: number, max: number) => int(0, 1e9).map((n) => min + ((max - min) * n) / 1e9);
const text = fc.oneof(fc.string({ maxLength: 30 }), fc.string({ unit: 'binary', maxLength: 30 }));
const octets = fc.uint8Array({ maxLength: 40 });
const record = <T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }) => fc.record(fields, { noNullPrototype: true });
const endpoint = { ip: fc.ipV4(), port: int(0, 65535) };
const unit = (keys: string) =>
  fc
    .array(fc.oneof(real(-1, 1), fc.constantFrom(0, 1, -1)), { minLength: keys.length, maxLength: keys.length })
    .filter((parts) => Math.hypot(...parts) > 0.01)
    .map((parts) => Object.fromEntries(parts.map((part, i) => [keys[i], part / Math.hypot(...parts)])));

export function matrixOf({ x, y, z, w }: Record<string, number>) {
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)],
    [2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)],
    [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)],
  ].flat();
}

type Parts = Record<string, number>;
const gap = (a: number, b: number) => Math.abs(a - b);
export const widestGap = (a: object, b: object) =>
  Math.max(...Object.entries(a).map(([key, value]) => gap(value, (b as Parts)[key])));
const turn = (a: number, b: number) => Math.abs(Math.atan2(Math.sin(a - b), Math.cos(a - b)));
const rotationGap = (a: Parts, b: Parts) => widestGap(matrixOf(a), matrixOf(b));

const exact = <T>(type: api.BitType<T>, values: fc.Arbitrary<NoInfer<T>>): Entry => ({ type, values });
const lossy = (type: Entry['type'], values: Entry['values'], tolerance: number, distance: Entry['distance'] = gap) => ({
  type,
  values,
  tolerance,
  distance,
});

const integers = [
  exact(api.u8, int(0, 255)),
  exact(api.i8, int(-128, 127)),
  exact(api.u16, int(0, 65535)),
  exact(api.i16, int(-32768, 32767)),
  exact(api.u32, int(0, 2 ** 32 - 1)),
  exact(api.i32, fc.integer()),
  exact(api.u64, fc.bigInt(0n, 2n ** 64n - 1n)),
  exact(api.i64, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
];

const point = api.struct({ x: api.i8, y: api.i8, z: api.i8 });
const points = record({ x: int(-9, 9), y: int(-9, 9), z: int(-9, 9) });

export const CATALOGUE: Entry[] = [
  ...integers,
  ...integers.map(({ type, values }) => exact(api.compressed(type), values)),
  exact(api.bool, fc.boolean()),
  exact(api.f32, fc.float()),
  exact(api.f64, fc.double()),
  exact(api.varUint, fc.maxSafeNat()),
  exact(api.varInt, fc.maxSafeInteger()),
  exact(api.rangedInt({ min: -5, max: 100 }), int(-5, 100)),
  exact(api.rangedInt({ min: -1, max: 2 ** 50 }), int(-1, 2 ** 50)),
  exact(api.utf8, text),
  exact(api.boundedUtf8({ maxBytes: 120 }), text),
  exact(api.bytes, octets),
  exact(api.boundedBytes({ maxBytes: 40 }), octets),
  exact(api.typedArray(Int16Array), fc.int16Array()),
  exact(api.typedArray(Float64Array, { countBits: 64 }), fc.float64Array({ noNaN: true })),
  exact(api.enumeration(['a', 'b', 7]), fc.constantFrom<'a' | 'b' | 7>('a', 'b', 7)),
  exact(api.optional(api.utf8), fc.option(text, { nil: undefined })),
  exact(api.array(api.array(point)), fc.array(fc.array(points, { maxLength: 3 }))),
  exact(api.array(api.array(api.struct({}))), fc.array(fc.array(fc.constant({})))),
  exact(
    api.map(api.utf8, point),
    fc.array(fc.tuple(text, points)).map((entries) => new Map(entries)),
  ),
  exact(
    api.union('kind', { go: point, say: api.struct({ text: api.utf8 }), quit: api.struct({}) }),
    fc.oneof(
      points.map((to) => ({ kind: 'go' as const, ...to })),
      record({ kind: fc.constant('say' as const), text }),
      fc.constant({ kind: 'quit' as const }),
    ),
  ),
  exact(api.playerId, record(endpoint)),
  exact(api.systemAddress, record(endpoint)),
  exact(api.peerNetworkId, record({ ...endpoint, id: int(0, 65535) })),
  exact(api.networkId, int(0, 65535)),
  exact(api.guid, fc.bigInt(0n, 2n ** 64n - 1n)),
  exact(api.u24, int(0, 2 ** 24 - 1)),
  exact(api.rakString, text),
  exact(api.alignedBytesSafe({ maxBytes: 40 }), octets),
  exact(api.rakRange(api.i16, { min: -300, max: 300, allowOutside: true }), int(-600, 600)),
  exact(api.rakRange(api.i32, { min: -(2 ** 31), max: 2 ** 31 - 1 }), fc.integer()),
  exact(api.rakRange(api.i64, { min: -(2n ** 63n), max: 2n ** 62n }), fc.bigInt(-(2n ** 63n), 2n ** 62n)),
  lossy(api.compressed(api.f32), real(-1, 1), 3.1e-5),
  lossy(api.compressed(api.f64), real(-1, 1), 5e-10),
  lossy(api.float16({ min: -10, max: 90 }), real(-10, 90), 0.0016),
  lossy(api.quantizedFloat({ min: -327, max: 327, step: 0.01 }), real(-327, 327), 0.005001),
  lossy(api.quantizedFloat({ min: 0.25, max: 1, step: 0.2 }), real(0.25, 1), 0.100001),
  lossy(api.quantizedFloat({ min: -1, max: 2, bits: 32 }), real(-1, 2), 3.5e-10),
  lossy(api.quantizedAngle({ bits: 8 }), real(-100, 100), Math.PI / 256 + 1e-9, turn),
  lossy(api.quantizedAngle({ bits: 32 }), real(-100, 100), 1e-9, turn),
  lossy(api.smallestThree({ bits: 9 }), unit('xyzw'), 0.01, rotationGap),
  lossy(api.smallestThree({ bits: 30 }), unit('xyzw'), 1e-8, rotationGap),
  lossy(api.vector, record({ x: real(-99, 99), y: real(-99, 99), z: real(-99, 99) }), 0.006, widestGap),
  lossy(api.normVector, unit('xyz'), 0.01, widestGap),
  lossy(api.normQuat, unit('xyzw'), 0.008, widestGap),
  lossy(api.orthMatrix, unit('xyzw').map(matrixOf), 0.016, widestGap),
];

/** The dialects that an entry works in. */
export const dialectsOf = ({ type }: Entry): api.Dialect[] =>
  type === api.networkId ? ['raknet2'] : ['raknet2', 'raknet4'];
