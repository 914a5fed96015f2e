import { check } from '../errors.ts';
import { encodeText } from '../wire/bytes.ts';

export const MAX_RPC_NAME_BYTES = 255;

export function encodeName(name: string): Uint8Array {
  const bytes = encodeText(name);
  const isValid = typeof name === 'string' && name && bytes.length <= MAX_RPC_NAME_BYTES;
  check(isValid, `An RPC needs a name of 1 to ${MAX_RPC_NAME_BYTES} bytes.`);
  return bytes;
}
