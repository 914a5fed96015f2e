import { inspect } from 'node:util';
import { type IceServer, MAX_ROOM_SIZE } from '@rallynet/transport/protocol';
import { compileOrigins } from '../admission/origins.ts';
import { serverError } from '../errors.ts';
import { checkIceOptions } from '../ice/ice-options.ts';
import { createLog, type Log } from '../observability/log.ts';
import { DEFAULT_LIMITS, MAX_SECRET_LENGTH, type ServerLimits } from './limits.ts';
import type { AttachOptions, ServeOptions, SignalingServerOptions, TurnOptions } from './options.ts';

/** A little over the longest that a client backs off early in an outage. */
const DEFAULT_SETTLE_MS = 2500;
const MIN_HOST_KEY_LENGTH = 16;
/** Node runs a longer timer at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

type OptionName = keyof (ServeOptions & AttachOptions);

const OPTION_KINDS: Record<OptionName, string> = {
  port: 'a number',
  host: 'a string',
  path: 'a string',
  origins: 'an array',
  trustProxy: 'a number',
  iceServers: 'an array',
  turn: 'an object',
  authenticate: 'a function',
  hostKey: 'a string',
  redis: 'a string',
  limits: 'an object',
  settleMs: 'a number',
  log: 'a function',
};

/** Options that have been checked, with their defaults filled in. */
export interface Config extends Pick<SignalingServerOptions, 'authenticate' | 'hostKey' | 'redis'> {
  allowsOrigin(origin: string | undefined): boolean;
  trustProxy: number;
  iceServers: IceServer[];
  turn?: Required<TurnOptions>;
  limits: ServerLimits;
  settleMs: number;
  log: Log;
}

export function requireInteger(name: string, value: number, min: number, max: number = MAX_TIMER_MS): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw serverError('invalid-argument', `${name} must be a whole number from ${min} to ${max}, not ${inspect(value)}.`);
}

function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** A misspelt `authenticate` or `origins` would otherwise leave the server open with no sign of it. */
function checkNamesAndKinds(options: SignalingServerOptions, foreign: readonly OptionName[]): void {
  if (kindOf(options) !== 'an object') throw serverError('invalid-argument', 'The options must be an object.');
  const names = (Object.keys(OPTION_KINDS) as OptionName[]).filter((name) => !foreign.includes(name));
  for (const [name, value] of Object.entries(options) as [OptionName, unknown][]) {
    if (!names.includes(name)) {
      throw serverError('invalid-argument', `There is no option "${name}". Use ${names.join(', ')}.`);
    }
    const kind = OPTION_KINDS[name];
    if (value !== undefined && kindOf(value) !== kind) {
      throw serverError('invalid-argument', `${name} must be ${kind}, not ${kindOf(value)}.`);
    }
  }
}

function isRedisUrl(text: string): boolean {
  try {
    const { protocol, host, pathname, username, password, hash } = new URL(text);
    // Throws for a stray "%".
    decodeURIComponent(`${username}:${password}`);
    return /^rediss?:$/.test(protocol) && host !== '' && /^\/?\d*$/.test(pathname) && hash === '';
  } catch {
    return false;
  }
}

function resolveLimits(changes: Partial<ServerLimits> = {}): ServerLimits {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(changes)) {
    if (!Object.hasOwn(limits, name)) {
      throw serverError('invalid-argument', `There is no limit "${name}". Use ${Object.keys(limits).join(', ')}.`);
    }
    if (value === undefined) continue;
    const min = name === 'relayBytesPerSecond' ? 0 : 1;
    limits[name as keyof ServerLimits] = requireInteger(
      name,
      value,
      min,
      name === 'maxRoomSize' ? MAX_ROOM_SIZE : undefined,
    );
  }
  return limits;
}

/** `foreign` names the options that only the other way of starting a server takes. */
export function resolveConfig(options: SignalingServerOptions, foreign: readonly OptionName[] = []): Config {
  checkNamesAndKinds(options, foreign);
  const { authenticate, hostKey, redis } = options;
  if (hostKey !== undefined && !(hostKey.length >= MIN_HOST_KEY_LENGTH && hostKey.length <= MAX_SECRET_LENGTH)) {
    const lengths = `${MIN_HOST_KEY_LENGTH} to ${MAX_SECRET_LENGTH}`;
    throw serverError('invalid-argument', `The host key needs ${lengths} characters. Try \`openssl rand -hex 16\`.`);
  }
  if (redis !== undefined && !isRedisUrl(redis)) {
    const forms = 'redis://host:6379 or rediss://:password@host:6379/0';
    throw serverError('invalid-argument', `The Redis URL must look like ${forms}. Percent-encode the password.`);
  }
  const { iceServers, turn } = checkIceOptions(options);
  return {
    authenticate,
    hostKey,
    redis,
    allowsOrigin: compileOrigins(options.origins),
    trustProxy: requireInteger('trustProxy', options.trustProxy ?? 0, 0, 16),
    iceServers,
    turn: turn && { ...turn, ttlSeconds: requireInteger('The TURN lifetime', turn.ttlSeconds ?? 3600, 2) },
    limits: resolveLimits(options.limits),
    settleMs: requireInteger('settleMs', options.settleMs ?? DEFAULT_SETTLE_MS, 0, 8000),
    log: createLog(options.log),
  };
}
