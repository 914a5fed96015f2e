import {
  type Check,
  type ClientMessage,
  isBoolean,
  isCount,
  isId,
  MAX_SIGNAL_LENGTH,
  MAX_STATUS_LENGTH,
  optional,
  PROTOCOL_VERSION,
  shape,
  text,
} from '@rallynet/transport/protocol';
import {
  MAX_APP_LENGTH,
  MAX_AUTH_LENGTH,
  MAX_LISTED_ROOMS,
  MAX_METADATA_LENGTH,
  MAX_ROOM_NAME_LENGTH,
  MAX_SECRET_LENGTH,
} from '../config/limits.ts';
import { refusal } from '../errors.ts';
import { isJoinCode, joinCodeOf, POOL_SUFFIX_LENGTH } from '../rooms/room-names.ts';
import { isDerivedId } from './identity.ts';

/** A check, and how to tell a developer what passes it. */
type Rule = [check: Check, expected: string];

const MIN_TOKEN_LENGTH = 16;

const isRecord: Check = (value) => shape({})(value) && !Array.isArray(value);
const isCapacity: Check = (value) => isCount(value) && value !== 0;
const isMetadata: Check = (value) =>
  isRecord(value) &&
  Object.values(value as object).every(
    (entry) => typeof entry === 'string' || isBoolean(entry) || Number.isFinite(entry),
  ) &&
  JSON.stringify(value).length <= MAX_METADATA_LENGTH;

function optionalText(maxLength: number): Rule {
  return [optional(text(maxLength)), `text of at most ${maxLength} characters`];
}

function greetingRules(type: 'join' | 'list', request: Record<string, unknown>): Record<string, Rule> {
  const flag: Rule = [optional(isBoolean), 'true or false'];
  const metadata: Rule = [
    optional(isMetadata),
    `an object of strings, numbers and booleans, of at most ${MAX_METADATA_LENGTH} characters as JSON`,
  ];
  const common = { app: optionalText(MAX_APP_LENGTH), auth: optionalText(MAX_AUTH_LENGTH) };
  if (type === 'list') {
    const isLimit: Check = (value) => isCapacity(value) && (value as number) <= MAX_LISTED_ROOMS;
    return { ...common, where: metadata, limit: [optional(isLimit), `a whole number from 1 to ${MAX_LISTED_ROOMS}`] };
  }
  const isName = text(
    MAX_ROOM_NAME_LENGTH + (request.quickMatch && !request.resume ? 0 : poolSuffixLength(request.room)),
  );
  const isByCode = joinCodeOf(request) !== undefined;
  const settings = shape({
    capacity: isCapacity,
    listed: isBoolean,
    metadata: isMetadata,
    joinCode: optional(isJoinCode),
    pool: optional(text(MAX_ROOM_NAME_LENGTH)),
  });
  return {
    ...common,
    room: [(value) => isName(value) && (value !== '' || isByCode), `a name of 1 to ${MAX_ROOM_NAME_LENGTH} characters`],
    token: [
      (value) => text(MAX_SECRET_LENGTH)(value) && (value as string).length >= MIN_TOKEN_LENGTH,
      'a long random text',
    ],
    id: [
      optional((value) => isId(value) && !isDerivedId(value as string)),
      '1 to 64 printable ASCII characters, and not an id that a server made',
    ],
    status: optionalText(MAX_STATUS_LENGTH),
    password: optionalText(MAX_SECRET_LENGTH),
    hostKey: optionalText(MAX_SECRET_LENGTH),
    joinCode: optionalText(MAX_SECRET_LENGTH),
    capacity: [optional(isCapacity), 'a whole number of 1 or more'],
    listed: flag,
    issueJoinCode: flag,
    quickMatch: flag,
    metadata,
    resume: [optional(shape({ joinedAtMs: isCount, size: isCount, settings })), 'what the last welcome gave'],
  };
}

/** The name of a quick-match room is its pool's and a suffix, so it may run over the usual limit. */
function poolSuffixLength(name: unknown): number {
  return typeof name === 'string' && name.at(-POOL_SUFFIX_LENGTH) === '#' ? POOL_SUFFIX_LENGTH : 0;
}

function checkGreeting(type: 'join' | 'list', request: Record<string, unknown>): void {
  if (request.version !== PROTOCOL_VERSION) {
    throw refusal(
      'protocol-version',
      `This server speaks protocol ${PROTOCOL_VERSION}. Update the game or the server.`,
    );
  }
  for (const [name, [check, expected]] of Object.entries(greetingRules(type, request))) {
    if (!check(request[name])) throw refusal('invalid-argument', `${name} must be ${expected}.`);
  }
}

function isWellFormed([type, first, second]: unknown[]): boolean {
  switch (type) {
    case 'join':
    case 'list':
      return isRecord(first);
    case 'status':
      return text(MAX_STATUS_LENGTH)(first);
    case 'signal':
      return isId(first) && text(MAX_SIGNAL_LENGTH)(second);
    case 'ack':
      return isId(first) && isCount(second);
    default:
      return type === 'ping' || type === 'leave';
  }
}

/** Parses a text frame, or throws a refusal. */
export function parseClientMessage(frame: string): ClientMessage {
  let message: unknown;
  try {
    message = JSON.parse(frame);
  } catch {
    throw refusal('protocol-error', 'A message was not JSON.');
  }
  if (!Array.isArray(message) || !isWellFormed(message)) throw refusal('protocol-error', 'A message was malformed.');
  if (message[0] === 'join' || message[0] === 'list') checkGreeting(message[0], message[1]);
  return message as ClientMessage;
}
