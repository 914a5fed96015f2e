import { roomError } from '../errors.ts';
import { crc32 } from './crc32.ts';

/** A kind of file. `version` is the newest format, which is the one written. */
export interface FileKind {
  readonly name: string;
  /** Four ASCII letters that open the file. */
  readonly magic: string;
  readonly version: number;
}

/** The magic, a 16-bit version and a 32-bit payload length. This frame stays the same in every version. */
const HEADER_BYTES = 10;
const CHECKSUM_BYTES = 4;

/** Frames a payload, so that a reader can tell its kind and version, and whether it is whole. */
export function seal(kind: FileKind, payload: Uint8Array): Uint8Array<ArrayBuffer> {
  const end = HEADER_BYTES + payload.length;
  const file = new Uint8Array(end + CHECKSUM_BYTES);
  const view = new DataView(file.buffer);
  file.set(new TextEncoder().encode(kind.magic));
  view.setUint16(4, kind.version, true);
  view.setUint32(6, payload.length, true);
  file.set(payload, HEADER_BYTES);
  view.setUint32(end, crc32(file.subarray(0, end)), true);
  return file;
}

/** Checks a file's frame, and returns a copy of its payload. */
export function unseal(kind: FileKind, source: ArrayBuffer | ArrayBufferView): Uint8Array {
  const file = toBytes(source, kind);
  const damaged = (problem: string): Error =>
    roomError('damaged-file', `This ${kind.name} ${problem}. Load another copy, read as bytes and not as text.`);
  if (!kind.magic.startsWith(String.fromCharCode(...file.subarray(0, 4))))
    throw damaged(`is not a rallynet ${kind.name}`);
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const end = HEADER_BYTES + (file.length < HEADER_BYTES ? 0 : view.getUint32(6, true));
  if (file.length < end + CHECKSUM_BYTES) throw damaged('is cut short');
  if (file.length > end + CHECKSUM_BYTES) throw damaged('has extra bytes at its end');
  if (view.getUint32(end, true) !== crc32(file.subarray(0, end))) throw damaged('fails its checksum');
  const version = view.getUint16(4, true);
  if (version === 0) throw damaged('has no format version');
  if (version > kind.version) {
    throw roomError(
      'newer-file',
      `This ${kind.name} has format version ${version}, and this release reads up to ${kind.version}. Update rallynet.`,
    );
  }
  return new Uint8Array(file.subarray(HEADER_BYTES, end));
}

function toBytes(source: ArrayBuffer | ArrayBufferView, kind: FileKind): Uint8Array {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  throw roomError('invalid-argument', `A ${kind.name} is bytes: pass a Uint8Array or an ArrayBuffer.`);
}
