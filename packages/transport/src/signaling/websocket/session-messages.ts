import { MAX_ROOM_SIZE, MAX_SIGNAL_LENGTH, MAX_STATUS_LENGTH } from '../../protocol/limits.ts';
import { isBoolean, isCount, isId, listOf, optional, shape, text } from '../../protocol/shape.ts';
import type { Expected } from './server-socket.ts';

/** The messages that a member of a room takes from the server, and their forms. */
export function sessionMessages(): Expected {
  const word = text(1024);
  const member = shape({ id: isId, joinedAtMs: isCount, status: text(MAX_STATUS_LENGTH), dedicated: isBoolean });
  const settings = shape({ joinCode: optional(word) });
  const iceServers = listOf(
    shape({ urls: listOf(word, 32), username: optional(word), credential: optional(word) }),
    32,
  );
  const members = listOf(member, MAX_ROOM_SIZE);
  return {
    welcome: [shape({ id: isId, room: word, settings, members, iceServers, relay: isBoolean, incompleteMs: isCount })],
    member: [member],
    left: [isId, isBoolean],
    resumed: [isId],
    settings: [settings],
    ice: [iceServers],
    signal: [isId, text(MAX_SIGNAL_LENGTH)],
    ack: [isId, isCount],
    probe: [],
    pong: [],
  };
}
