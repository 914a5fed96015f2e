import { type ChannelId, DATAGRAMS, type Negotiation, ORDERED } from './connection.ts';

/**
 * Chromium fits 1,160 bytes in one UDP datagram, but a full one does badly under loss. It is split in two whenever an
 * acknowledgement rides along. And after a timeout it fills SCTP's whole window, where a lone packet waits 200 ms for
 * its acknowledgement; the start of a second one gets it sent at once.
 */
export const MAX_DATAGRAM_BYTES = 1120;
/** With the relay's header this makes 16 KiB, which the relay and every WebRTC stack take whole. */
export const MAX_ORDERED_BYTES = 16_379;
/** Characters in a session description, several times a real one. */
export const MAX_DESCRIPTION_LENGTH = 4096;
export const MAX_OFFLINE_BYTES = 512;
/** A channel id, then the link's id. */
export const RELAY_HEADER_BYTES = 5;

/** What the two ends of a link say through signaling. docs/protocol/webrtc.md gives the meaning of each. */
export type LinkSignal =
  | [kind: 'dial' | 'accept', linkId: number, attempt: number]
  | [kind: 'ask' | 'here', linkId: number, canRestartIce: number]
  | [kind: 'close', linkId: number]
  | [kind: 'rtc', linkId: number, generation: number, message: Negotiation];
export type Signal = LinkSignal | [kind: 'offline', bytes: number[]];

function isUint32(value: unknown): value is number {
  return typeof value === 'number' && value >>> 0 === value;
}

/** Copies only the known fields, since simple-peer acts on others too, and refuses all but one data section. */
function readNegotiation(value: {
  type?: unknown;
  sdp?: unknown;
  candidate?: RTCIceCandidateInit;
}): Negotiation | undefined {
  const { type, sdp } = value;
  if (
    (type === 'offer' || type === 'answer') &&
    typeof sdp === 'string' &&
    sdp.match(/m=\w+ /g)?.join() === 'm=application '
  ) {
    // Every candidate also comes by itself, where it is counted.
    const bare = sdp.replace(/^a=(candidate|end-of-candidates).*\s*/gm, '');
    if (bare.length <= MAX_DESCRIPTION_LENGTH) return { type, sdp: bare };
  }
  const { candidate, sdpMid } = value.candidate ?? {};
  // Firefox ends its candidates with an empty one, which other stacks refuse.
  if (type === 'candidate' && candidate && typeof candidate === 'string' && typeof sdpMid === 'string') {
    return { type, candidate: { candidate, sdpMid } };
  }
}

/** Returns `undefined` for anything malformed or unknown. */
export function parseSignal(text: string): Signal | undefined {
  try {
    const [kind, first, count, body] = JSON.parse(text);
    if (kind === 'offline' && Array.isArray(first)) {
      if (first.length <= MAX_OFFLINE_BYTES && first.every((byte) => isUint32(byte) && byte < 256))
        return [kind, first];
    }
    if (!isUint32(first)) return;
    if (kind === 'close') return [kind, first];
    if (!isUint32(count)) return;
    if (['dial', 'accept', 'ask', 'here'].includes(kind)) return [kind, first, count];
    const message = kind === 'rtc' && readNegotiation(body);
    if (message) return [kind, first, count, message];
  } catch {
    // Not JSON, or not an array.
  }
}

export function writeRelayFrame(channel: ChannelId, linkId: number, data: Uint8Array): Uint8Array {
  const frame = new Uint8Array(RELAY_HEADER_BYTES + data.length);
  frame[0] = channel;
  new DataView(frame.buffer).setUint32(1, linkId);
  frame.set(data, RELAY_HEADER_BYTES);
  return frame;
}

/** Returns `undefined` for anything malformed. */
export function readRelayFrame(frame: Uint8Array): [channel: ChannelId, linkId: number, data: Uint8Array] | undefined {
  const [channel] = frame;
  if (frame.length < RELAY_HEADER_BYTES || (channel !== DATAGRAMS && channel !== ORDERED)) return;
  return [channel, new DataView(frame.buffer, frame.byteOffset).getUint32(1), frame.subarray(RELAY_HEADER_BYTES)];
}
