let table: Int32Array | undefined;

function buildTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
}

/** The CRC-32 of zlib and PNG. It finds damage, not tampering. */
export function crc32(data: Uint8Array): number {
  table ??= buildTable();
  let remainder = -1;
  for (let index = 0; index < data.length; index++) {
    remainder = table[(remainder ^ data[index]) & 0xff] ^ (remainder >>> 8);
  }
  return ~remainder >>> 0;
}
