import type { Coder } from './coder.ts';
import { LENGTH, WIDE_TEXT } from './contexts.ts';

/** Codes a string as its length, then its UTF-16 units in 7, 8 or 16 bits each. */
export function codeText(coder: Coder, text: string, maxLength: number): string {
  const length = coder.unsigned(LENGTH, text.length, maxLength);
  if (length === 0) return '';
  const wide = coder.flag(WIDE_TEXT, /[^\0-\x7f]/.test(text));
  const bits = wide ? 8 << coder.raw(1, +/[^\0-\xff]/.test(text)) : 7;
  const units: number[] = [];
  for (let at = 0; at < length; at++) units.push(coder.raw(bits, text.charCodeAt(at)));
  return coder.reads ? textOf(units) : text;
}

/** One character for each unit. Bytes are held this way because strings are immutable and compare by value. */
export function textOf(units: Uint8Array | number[]): string {
  let text = '';
  for (let at = 0; at < units.length; at += 4096) {
    // Spreading a typed array would run its iterator, which takes six times as long.
    text += String.fromCharCode.apply(0, units.slice(at, at + 4096) as number[]);
  }
  return text;
}

export function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Whether `text` holds exactly `bytes`. */
export function holdsBytes(text: string, bytes: Uint8Array): boolean {
  if (text.length !== bytes.length) return false;
  for (let at = 0; at < bytes.length; at++) if (text.charCodeAt(at) !== bytes[at]) return false;
  return true;
}
