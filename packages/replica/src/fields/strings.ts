import { BitStream, type BitType } from '@rallynet/bitstream';
import { checkInteger } from '@rallynet/bitstream/internal';
import { LENGTH } from '../coding/contexts.ts';
import { bytesOf, codeText, holdsBytes, textOf } from '../coding/text.ts';
import { demand } from '../errors.ts';
import { DEFAULT_MAX_LENGTH, MAX_LENGTH } from '../limits.ts';
import { type BlobCodec, type Packed, refuse, scope, store } from './cells.ts';
import { checkFieldOptions, type Field, type FieldOptions, itself, makeField } from './field.ts';

/** The option of every field that can grow. */
export interface LengthOption {
  /** The most that the field holds: 4,096 by default. A longer value is cut short, with a warning. */
  maxLength?: number;
}

/** @internal Checks the options of a field that can grow, which may also have `own`. */
export function maxLengthOf<Options extends LengthOption>(options: Options, ...own: (keyof Options)[]): number {
  checkFieldOptions(options, 'maxLength', ...own);
  const { maxLength = DEFAULT_MAX_LENGTH } = options;
  checkInteger('maxLength', maxLength, 1, MAX_LENGTH);
  return maxLength;
}

/** @internal How much of a value of `length` is sent. */
export function clampLength(length: number, maxLength: number): number {
  if (length > maxLength) scope.problem = 'value-clamped';
  return Math.min(length, maxLength);
}

/** Codes a string as the lengths of the start and end that it shares with its base, and the text between them. */
function editCodec(maxLength: number): BlobCodec {
  return (coder, packed, packedBase) => {
    const text = packed as string;
    const base = packedBase as string;
    const shorter = coder.reads ? 0 : Math.min(text.length, base.length);
    let head = 0;
    let tail = 0;
    while (head < shorter && text[head] === base[head]) head++;
    while (head + tail < shorter && text.at(-1 - tail) === base.at(-1 - tail)) tail++;
    if (base) {
      head = coder.unsigned(LENGTH, head, base.length);
      tail = coder.unsigned(LENGTH, tail, base.length - head);
    }
    const middle = codeText(coder, coder.reads ? '' : text.slice(head, text.length - tail), maxLength - head - tail);
    return coder.reads ? base.slice(0, head) + middle + base.slice(base.length - tail) : text;
  };
}

function storeBytes(blobs: Packed[], at: number, data: Uint8Array): boolean {
  return !holdsBytes(blobs[at] as string, data) && store(blobs, at, textOf(data));
}

/** Text. `maxLength` counts UTF-16 units, as a string's `length` does. */
export function string(options: LengthOption & FieldOptions<string> = {}): Field<string> {
  const maxLength = maxLengthOf(options);
  return makeField(
    {
      kind: 'string',
      blobs: [editCodec(maxLength)],
      row: [''],
      capture: (value, _lanes, _lane, blobs, at) =>
        typeof value === 'string' ? store(blobs, at, value.slice(0, clampLength(value.length, maxLength))) : refuse(),
      restore: (_lanes, _lane, blobs, at) => blobs[at] as string,
      copy: itself,
    },
    maxLength,
    options,
  );
}

/** A `Uint8Array`. Change it in place, or replace it: only the span that differs is sent. */
export function bytes(options: LengthOption & FieldOptions<Uint8Array> = {}): Field<Uint8Array> {
  const maxLength = maxLengthOf(options);
  return makeField<Uint8Array>(
    {
      kind: 'bytes',
      blobs: [editCodec(maxLength)],
      row: [''],
      capture(value, _lanes, _lane, blobs, at): boolean {
        if (!(value instanceof Uint8Array)) return refuse();
        const fits = clampLength(value.length, maxLength) === value.length;
        return storeBytes(blobs, at, fits ? value : value.subarray(0, maxLength));
      },
      restore: (_lanes, _lane, blobs, at, into) =>
        into instanceof Uint8Array && holdsBytes(blobs[at] as string, into) ? into : bytesOf(blobs[at] as string),
      copy: (value) => (value instanceof Uint8Array ? new Uint8Array(value) : value),
    },
    maxLength,
    options,
  );
}

/** A value of any bitstream type. It needs a `default`. A value longer than `maxLength` bytes is not sent. */
export function of<T>(
  bitType: BitType<T>,
  options: LengthOption & FieldOptions<T> & { default: NoInfer<T> },
): Field<T> {
  demand(
    typeof bitType?.read === 'function' && 'default' in Object(options),
    'field.of needs a bitstream type and a default.',
  );
  const maxLength = maxLengthOf(options);
  const codec = editCodec(maxLength);
  const stream = new BitStream();
  const read = (packed: Packed): T => new BitStream(bytesOf(packed as string)).read(bitType);
  const write = (value: T): boolean => {
    stream.reset();
    try {
      stream.write(bitType, value);
      return true;
    } catch {
      return false;
    }
  };
  stream.write(bitType, options.default);
  return makeField<T>(
    {
      kind: 'custom',
      bitType,
      blobs: [
        (coder, value, base) => {
          const packed = codec(coder, value, base);
          // Bytes that the type cannot read are refused here, before they can be stored or relayed.
          if (coder.reads) read(packed);
          return packed;
        },
      ],
      row: [textOf(stream.getData())],
      capture: (value, _lanes, _lane, blobs, at) =>
        write(value) && stream.getNumberOfBytesUsed() <= maxLength ? storeBytes(blobs, at, stream.getData()) : refuse(),
      restore: (_lanes, _lane, blobs, at) => read(blobs[at]),
      copy: (value) => (write(value) ? read(textOf(stream.getData())) : value),
    },
    [bitType.signature, maxLength],
    options,
  );
}
