import { encodeText, Reader, Writer } from '@rallynet/peer/internal';
import { MAX_PLAYERS, MAX_REJOIN_KEY_LENGTH } from '../options.ts';

/** The peer port that membership talks on. */
export const ROOM_PORT = 16;
/** Raised when members of two releases could no longer share a room. */
export const ROOM_PROTOCOL = 'rallynet-room/1';
/** A guest sends only a hello and a ready, so anything longer is refused unread. */
export const MAX_GUEST_MESSAGE_BYTES = 64 + 3 * MAX_REJOIN_KEY_LENGTH;
/** Enough for every player and, for a standby, an id and a key for each player present or awaited. */
const MAX_WORDS = 8 * MAX_PLAYERS;
/** The most that a word's length takes, at seven bits a byte. */
const MAX_LENGTH_BYTES = 5;

/** To the host: protocol, topology, host policy, rejoin key, and how far the guest has got before, if at all. */
export const HELLO = 0;
/** To the host: the world has arrived, and the game is listening. */
export const READY = 1;
/** From the host: the players, in order of succession. */
export const PLAYERS = 2;
/** From the host to a standby: ids and rejoin keys, in turn. */
export const KEYS = 3;
/** From the host: an error code and its message. */
export const REFUSAL = 4;

/** A guest that is reconnecting has had the list of players, or the world as well. */
export const WELCOMED = '1';
export const ENTERED = '2';

/** A message is a kind and then strings, to its end. */
export function encodeMessage(kind: number, words: readonly string[] = []): Uint8Array {
  const texts = words.map(encodeText);
  const writer = new Writer(texts.reduce((sum, text) => sum + MAX_LENGTH_BYTES + text.length, 1)).uint(kind);
  for (const text of texts) writer.varNumber(text.length).bytes(text);
  return writer.done();
}

/** Words past the limit are left unread. */
export function decodeWords(data: Uint8Array): string[] {
  const reader = new Reader(data.subarray(1));
  const words: string[] = [];
  while (reader.left > 0 && words.length < MAX_WORDS) words.push(reader.text(reader.varNumber()));
  return words;
}
