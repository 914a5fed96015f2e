import { createHmac, randomBytes } from 'node:crypto';
import { ENDPOINT_BYTES } from './endpoint.ts';

export const UDP_VERSION = 1;

/** With our header and IPv6's, this stays under the 1,280 bytes that every IPv6 path carries whole. */
export const MAX_DATAGRAM_BYTES = 1200;
export const MAX_OFFLINE_BYTES = 512;

/** A packet's first byte. From `DATA` up, it is the first byte of a link id instead. */
export const HELLO = 1;
export const COOKIE = 2;
export const OPEN = 3;
export const ACCEPT = 4;
export const REFUSE = 5;
export const CHALLENGE = 6;
export const RESPONSE = 7;
export const CLOSE = 8;
export const OFFLINE = 9;
export const DATA = 0x80;

export const REFUSED_VERSION = 1;
export const REFUSED_FULL = 2;

export const LINK_ID_BYTES = 4;
export const NONCE_BYTES = 8;
export const SECRET_BYTES = 16;
export const COOKIE_BYTES = 16;
export const TOKEN_BYTES = 8;
/** Every handshake packet has this size and draws at most one reply, so a forged source gains nothing. */
export const HANDSHAKE_BYTES = 64;
export const CONTROL_BYTES: number = 1 + LINK_ID_BYTES + TOKEN_BYTES;

/** The one layout of all handshake packets. Each type leaves the fields that it does not use at zero. */
export interface Handshake {
  type: number;
  version: number;
  /** Picked by the dialler, and echoed in every reply. */
  nonce: Buffer;
  cookie: Buffer;
  /** The id that the sender wants on packets to it; in `REFUSE`, the reason. */
  linkId: number;
  secret: Buffer;
  /** The receiver's address, as the sender sees it. */
  endpoint: Buffer;
}

const NONCE_AT = 2;
const COOKIE_AT = NONCE_AT + NONCE_BYTES;
const LINK_ID_AT = COOKIE_AT + COOKIE_BYTES;
const SECRET_AT = LINK_ID_AT + LINK_ID_BYTES;
const ENDPOINT_AT = HANDSHAKE_BYTES - ENDPOINT_BYTES;

export function encodeHandshake(fields: Pick<Handshake, 'type' | 'nonce'> & Partial<Handshake>): Buffer {
  const packet = Buffer.alloc(HANDSHAKE_BYTES);
  packet[0] = fields.type;
  packet[1] = fields.version ?? UDP_VERSION;
  fields.nonce.copy(packet, NONCE_AT);
  fields.cookie?.copy(packet, COOKIE_AT);
  packet.writeUInt32BE(fields.linkId ?? 0, LINK_ID_AT);
  fields.secret?.copy(packet, SECRET_AT);
  fields.endpoint?.copy(packet, ENDPOINT_AT);
  return packet;
}

/** `packet` must be `HANDSHAKE_BYTES` long. */
export function decodeHandshake(packet: Buffer): Handshake {
  return {
    type: packet[0],
    version: packet[1],
    nonce: packet.subarray(NONCE_AT, COOKIE_AT),
    cookie: packet.subarray(COOKIE_AT, LINK_ID_AT),
    linkId: packet.readUInt32BE(LINK_ID_AT),
    secret: packet.subarray(SECRET_AT, ENDPOINT_AT),
    endpoint: packet.subarray(ENDPOINT_AT),
  };
}

export function encodeControl(type: number, linkId: number, token: Uint8Array = Buffer.alloc(TOKEN_BYTES)): Buffer {
  const packet = Buffer.alloc(CONTROL_BYTES);
  packet[0] = type;
  packet.writeUInt32BE(linkId, 1);
  packet.set(token, 1 + LINK_ID_BYTES);
  return packet;
}

export function encodeData(linkId: number, data: Uint8Array): Buffer {
  const packet = Buffer.allocUnsafe(LINK_ID_BYTES + data.length);
  packet.writeUInt32BE(linkId);
  packet.set(data, LINK_ID_BYTES);
  return packet;
}

/** A plain view, since a `Buffer`'s `slice` does not copy as listeners expect. */
export function payloadOf(packet: Buffer, headerBytes: number): Uint8Array {
  return new Uint8Array(packet.buffer, packet.byteOffset + headerBytes, packet.length - headerBytes);
}

export function randomLinkId(): number {
  return (randomBytes(LINK_ID_BYTES).readUInt32BE() | (DATA << 24)) >>> 0;
}

export function isLinkId(value: number): boolean {
  return value >>> 24 >= DATA;
}

/** The first `length` bytes of HMAC-SHA-256. */
export function sign(key: Uint8Array, message: Uint8Array | string, length: number): Buffer {
  return createHmac('sha256', key).update(message).digest().subarray(0, length);
}
