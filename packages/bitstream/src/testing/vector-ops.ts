// Turns the ops of a compatibility case, recorded from the C++ library, into calls on the public API.
import * as api from '../index.ts';
import { fromHex, toHex } from './streams.ts';

export interface Op {
  op: string;
  value?: unknown;
  last?: unknown;
  bits?: number;
  rightAligned?: boolean;
  skip?: number;
  count?: number;
  min?: unknown;
  max?: unknown;
  allowOutside?: boolean;
}

export interface Case {
  name: string;
  ops: Op[];
  bits: number;
  hex: string;
  read: unknown[];
}

export interface Step {
  write(stream: api.BitStream): void;
  read(stream: api.BitStream): unknown;
  /** Turns the recorded result into what `read` must return. */
  expected(recorded: unknown): unknown;
}

type Parse = (json: unknown) => unknown;
const same: Parse = (json) => json;
const big: Parse = (json) => BigInt(json as string);
const single: Parse = (json) => Math.fround(json as number);
const singles = (json: unknown) => (json as number[]).map(Math.fround);
const named = (keys: string) => (json: unknown) => Object.fromEntries(singles(json).map((n, i) => [keys[i], n]));

function typeOf(name: string, op: Op, dialect: api.Dialect): [api.BitType<unknown>, Parse] {
  const exported = (api as Record<string, unknown>)[name] as api.BitType<unknown>;
  if (name.startsWith('range')) {
    const [base, parse] = typeOf(name.slice(5).toLowerCase(), op, dialect);
    const bounds = { min: parse(op.min) as number, max: parse(op.max) as number, allowOutside: op.allowOutside };
    return [api.rakRange(base as api.BitType<number>, bounds), parse];
  }
  if (name === 'networkId' && dialect === 'raknet4') return [api.u64, big];
  if (name === 'float16') return [api.float16({ min: op.min as number, max: op.max as number }), single];
  if (name === 'alignedBytesSafe') {
    return [api.alignedBytesSafe({ maxBytes: op.max as number }), (json) => fromHex(json as string)];
  }
  if (name === 'string') return [api.rakString, same];
  if (!exported) throw new Error(`Unknown op ${op.op}`);
  const parsers: Record<string, Parse> = {
    u64: big,
    i64: big,
    guid: big,
    f32: single,
    vector: named('xyz'),
    normVector: named('xyz'),
    normQuat: named('wxyz'),
    orthMatrix: singles,
  };
  return [exported, parsers[name] ?? same];
}

function typedStep(op: Op, dialect: api.Dialect): Step {
  const [, form = '', name] = /^(compressedDelta|compressed|delta)?(.*)$/.exec(op.op) as string[];
  const [type, parse] = typeOf(name[0].toLowerCase() + name.slice(1), op, dialect);
  const value = parse(op.value);
  const last = op.last === undefined ? undefined : parse(op.last);
  const suffix = (form && form[0].toUpperCase() + form.slice(1)) as 'Delta';
  return {
    write: (stream) => stream[`write${suffix}`](type, value, last),
    read: (stream) => stream[`read${suffix}`](type, last),
    expected: parse,
  };
}

function rawStep(op: Op): Omit<Step, 'expected'> | undefined {
  const data = typeof op.value === 'string' ? fromHex(op.value) : new Uint8Array(0);
  const { bits = 0, skip = 0, rightAligned } = op;
  switch (op.op) {
    case 'bit':
      return { write: (s) => (op.value ? s.write1() : s.write0()), read: (s) => Number(s.readBit()) };
    case 'align':
      return { write: (s) => s.alignWriteToByteBoundary(), read: (s) => s.alignReadToByteBoundary() ?? null };
    case 'bytes':
      return { write: (s) => s.writeBytes(data), read: (s) => toHex(s.readBytes(data.length)) };
    case 'alignedBytes':
      return { write: (s) => s.writeAlignedBytes(data), read: (s) => toHex(s.readAlignedBytes(data.length)) };
    case 'bits':
      return {
        write: (s) => s.writeBits(data, bits, rightAligned),
        read: (s) => toHex(s.readBits(bits, rightAligned)),
      };
    case 'stream':
      return {
        write(s) {
          const source = new api.BitStream(data);
          source.setWriteOffset(bits);
          source.ignoreBits(skip);
          s.writeStream(source, op.count);
        },
        read: (s) => toHex(s.readBits(op.count ?? bits - skip, false)),
      };
    default:
      return undefined;
  }
}

export function stepOf(op: Op, dialect: api.Dialect): Step {
  const raw = rawStep(op);
  return raw ? { ...raw, expected: same } : typedStep(op, dialect);
}
