import { failValue } from '../errors.ts';
import type { BitType } from '../stream/bit-type.ts';
import { readScratch, readWord, scratchView, writeScratch, writeWord } from './wire-order.ts';

/** Returns `value`, or refuses NaN, an infinity and anything but a number. */
export function checkFinite(value: number): number {
  return Number.isFinite(value) ? value : failValue(value, 'a finite number');
}

/** The nearest number to `value` from `min` to `max`. */
export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

/** Compares two numbers as C++ compares floats. */
export function equalAsFloat32(a: number, b: number): boolean {
  return typeof a === 'number' && Math.fround(a) === Math.fround(b);
}

/** RakNet's compressed float: [-1, 1] in 16 bits, rounded as the C++ rounds it. */
export const unitFloat: BitType<number> = {
  signature: '~f32',
  minBits: 16,
  equals: equalAsFloat32,
  write(stream, value): void {
    const unit = Math.fround(clamp(checkFinite(value), -1, 1));
    writeWord(stream, Math.fround(Math.fround(unit + 1) * 32767.5), 16);
  },
  read: (stream) => Math.fround(Math.fround(readWord(stream, 16) / 32767.5) - 1),
};

/** A number rounded to single precision. Compressed, it is clamped to [-1, 1] and takes 16 bits. */
export const f32: BitType<number> = {
  signature: 'f32',
  minBits: 32,
  equals: equalAsFloat32,
  write(stream, value): void {
    // A finite number that rounds to an infinity is outside the type.
    if (typeof value !== 'number' || (!Number.isFinite(Math.fround(value)) && Number.isFinite(value))) {
      failValue(value, 'f32');
    }
    const view = scratchView();
    view.setFloat32(0, value, stream.dialect === 'raknet2');
    stream.$putBits(view.getInt32(0), 32);
  },
  read(stream): number {
    const view = scratchView();
    view.setInt32(0, stream.$takeBits(32));
    return view.getFloat32(0, stream.dialect === 'raknet2');
  },
  compressed: unitFloat,
};

/** Any number, exactly. Compressed, it is clamped to [-1, 1] and takes 32 bits. */
export const f64: BitType<number> = {
  signature: 'f64',
  minBits: 64,
  write(stream, value): void {
    if (typeof value !== 'number') failValue(value, 'f64');
    scratchView().setFloat64(0, value, stream.dialect === 'raknet2');
    writeScratch(stream);
  },
  read: (stream) => readScratch(stream).getFloat64(0, stream.dialect === 'raknet2'),
  compressed: {
    signature: '~f64',
    minBits: 32,
    // RakNet lets +1 overflow and come back as -1; the cap keeps it at the top.
    write: (stream, value) => writeWord(stream, clamp((checkFinite(value) + 1) * 2 ** 31, 0, 2 ** 32 - 1), 32),
    read: (stream) => (readWord(stream, 32) >>> 0) / 2 ** 31 - 1,
  },
};
