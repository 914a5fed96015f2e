import { checkInteger, failData, failValue } from '../errors.ts';
import type { BitStream } from '../stream/bit-stream.ts';
import type { BitType } from '../stream/bit-type.ts';
import { readCount, writeCount } from './count.ts';

/** Up to this length, a loop over ASCII beats the call into the platform's codec. */
const SHORT_TEXT_LENGTH = 24;

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** The UTF-8 bytes of `text`. Half a surrogate pair becomes U+FFFD. */
export function encodeText(text: string): Uint8Array {
  if (typeof text !== 'string') failValue(text, 'a string');
  encoder ??= new TextEncoder();
  return encoder.encode(text);
}

/** The text of UTF-8 bytes, with any byte order mark kept. Refuses bytes that are not UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    return failData('utf8');
  }
}

function isShortAscii(text: string): boolean {
  if (typeof text !== 'string' || text.length > SHORT_TEXT_LENGTH) return false;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 127) return false;
  return true;
}

function readText(stream: BitStream, count: number): string {
  if (count <= SHORT_TEXT_LENGTH) {
    const start = stream.getReadOffset();
    const codes: number[] = new Array(count);
    let seen = 0;
    for (let i = 0; i < count; ) {
      let bits = Math.min(count - i, 3) * 8;
      const word = stream.$takeBits(bits);
      seen |= word;
      for (; bits; bits -= 8) codes[i++] = (word >>> (bits - 8)) & 255;
    }
    if (!(seen & 0x808080)) return String.fromCharCode(...codes);
    stream.setReadOffset(start);
  }
  return decodeText(stream.readBytes(count));
}

function countedText(limit: number): BitType<string> {
  return {
    signature: 'utf8',
    minBits: 8,
    write(stream, value): void {
      if (isShortAscii(value)) {
        writeCount(stream, value.length, limit);
        for (let i = 0, word = 0; i < value.length; i++) {
          word = (word << 8) | value.charCodeAt(i);
          if ((i & 3) === 3 || i === value.length - 1) stream.$putBits(word, (i & 3) * 8 + 8);
        }
      } else {
        const bytes = encodeText(value);
        writeCount(stream, bytes.length, limit);
        stream.writeBytes(bytes);
      }
    },
    read: (stream) => readText(stream, readCount(stream, 8, limit)),
  };
}

/** A string of any length, at any bit offset: a `varUint` count of bytes, then UTF-8. */
export const utf8: BitType<string> = /* @__PURE__ */ countedText(Infinity);

/** As `utf8`, but both the writer and the reader refuse more than `maxBytes` of UTF-8. */
export function boundedUtf8({ maxBytes }: { maxBytes: number }): BitType<string> {
  return { ...countedText(checkInteger('maxBytes', maxBytes)), signature: `utf8(${maxBytes})` };
}
