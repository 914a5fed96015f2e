import { bytesOf } from './text.ts';

/** 32-bit FNV-1a over `bytes`, from `start` on. It detects accidents, not attacks. */
export function hashBytes(bytes: Uint8Array, start = 0): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash >>> 0;
}

/** The same, over `text` percent-encoded. */
export function hashText(text: string): number {
  return hashBytes(bytesOf(encodeURIComponent(text)));
}
