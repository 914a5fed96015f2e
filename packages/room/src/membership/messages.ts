import { BitStream, utf8 } from '@rallynet/bitstream';
import { MAX_PLAYERS, MAX_REJOIN_KEY_LENGTH } from '../options.ts';

/** The peer port that membership talks on. */
export const ROOM_PORT = 16;
/** Raised when members of two releases could no longer share a room. */
export const ROOM_PROTOCOL = 'rallynet-room/1';
/** A guest sends only a hello and a ready, so anything longer is refused unread. */
export const MAX_GUEST_MESSAGE_BYTES = 64 + 3 * MAX_REJOIN_KEY_LENGTH;
/** Enough for every player and, for a standby, an id and a key for each player present or awaited. */
const MAX_WORDS = 8 * MAX_PLAYERS;

/** To the host: protocol, topology, host policy and rejoin key. */
export const HELLO = 0;
/** To the host: the world has arrived, and the game is listening. */
export const READY = 1;
/** From the host: the players, in order of succession. */
export const PLAYERS = 2;
/** From the host to a standby: ids and rejoin keys, in turn. */
export const KEYS = 3;
/** From the host: an error code and its message. */
export const REFUSAL = 4;

/** A message is a kind and then strings, to its end. */
export function encodeMessage(kind: number, words: readonly string[] = []): Uint8Array {
  const stream = new BitStream();
  stream.writeUint(kind, 8);
  for (const word of words) stream.write(utf8, word);
  return stream.getData();
}

/** Words past the limit are left unread. */
export function decodeWords(data: Uint8Array): string[] {
  const stream = new BitStream(data.subarray(1));
  const words: string[] = [];
  while (stream.getNumberOfUnreadBits() > 0 && words.length < MAX_WORDS) words.push(stream.read(utf8));
  return words;
}
