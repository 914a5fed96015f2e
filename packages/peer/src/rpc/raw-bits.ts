import { BitStream, type BitType, varUint } from '@rallynet/bitstream';
import { createError } from '@rallynet/bitstream/internal';

/** A whole `BitStream` as an RPC's argument or reply, for payloads written by hand. Its length is kept to the bit. */
export const rawBits: BitType<BitStream> = {
  signature: 'rawBits',
  minBits: 8,
  write(stream, value): void {
    if (!(value instanceof BitStream)) throw createError('invalid-value', 'Expected a BitStream');
    const bits = value.getNumberOfBitsUsed();
    stream.write(varUint, bits);
    stream.writeBits(value.getData(), bits, false);
  },
  read(stream): BitStream {
    const value = new BitStream();
    value.writeStream(stream, stream.read(varUint));
    return value;
  },
};
