import { failValue } from '../errors.ts';

/** Bytes in any of JavaScript's forms: a typed array, a Node `Buffer`, a `DataView` or an `ArrayBuffer`. */
export type BinaryData = ArrayBufferView | ArrayBufferLike;

/** Views `data` as a plain `Uint8Array`. Never a `Buffer`, whose `slice` would share memory instead of copying. */
export function viewBytes(data: BinaryData): Uint8Array {
  if (data?.constructor === Uint8Array) return data as Uint8Array;
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  // The tag, unlike instanceof, holds for buffers from another frame or realm.
  if (!/ArrayBuffer$/.test(data?.[Symbol.toStringTag])) failValue(data, 'bytes');
  return new Uint8Array(data);
}
