import { parseArgs } from 'node:util';
import type { LogEntry, ServeOptions } from '../config/options.ts';
import { describeError, serverError } from '../errors.ts';

export const LOG_LEVELS: readonly LogEntry['level'][] = ['debug', 'info', 'warn', 'error'];

export const FLAGS = [
  'port',
  'host',
  'origin',
  'trust-proxy',
  'stun',
  'turn',
  'turn-secret',
  'turn-ttl',
  'host-key',
  'auth',
  'redis',
  'limit',
  'settle-ms',
  'log-level',
] as const;
type Flag = (typeof FLAGS)[number];

/** What the command line asks for. */
export interface Invocation {
  options: ServeOptions;
  authModule?: string;
  logLevel: LogEntry['level'];
  /** Variables with our prefix that set nothing. Other programs may use it too, so they get only a warning. */
  unknownVariables: string[];
}

/** What Kubernetes sets in every pod for a service whose name starts with `rallynet`. */
const SERVICE_LINK = /_(SERVICE_(HOST|PORT.*)|PORT(_\d+_.+)?)$/;

function variableOf(flag: Flag): string {
  return `RALLYNET_${flag.toUpperCase().replaceAll('-', '_')}`;
}

function toInteger(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw serverError('invalid-argument', `${name} takes a whole number, not "${text}".`);
}

function split(args: string[]): { values: Record<string, unknown>; positionals: string[] } {
  const options = Object.fromEntries(FLAGS.map((flag) => [flag, { type: 'string', multiple: true } as const]));
  try {
    return parseArgs({ args, options: { ...options, help: { type: 'boolean', short: 'h' } }, allowPositionals: true });
  } catch (error) {
    const problem = describeError(error).split(/\.\s/)[0];
    const flag = /^Option '(\S+)' argument is ambiguous/.exec(problem)?.[1];
    const message = flag ? `${flag} needs a value. Write one that starts with a dash as ${flag}=VALUE.` : `${problem}.`;
    throw serverError('invalid-argument', message);
  }
}

/** Reads flags, and the environment for those that are missing. Returns undefined when help is wanted. */
export function parseInvocation(args: string[], env: NodeJS.ProcessEnv): Invocation | undefined {
  const { values, positionals } = split(args);
  const command = positionals.join(' ');
  if (values.help || command === 'help' || args.length === 0) return undefined;
  if (command !== 'serve') throw serverError('invalid-argument', `Expected the command "serve", not "${command}".`);

  // An unset shell variable, as in --auth "$HOOK", must not start a server that lets everyone in.
  const empty = FLAGS.find((flag) => (values[flag] as string[] | undefined)?.includes(''));
  if (empty) throw serverError('invalid-argument', `--${empty} was given an empty value.`);

  const sourceOf = (flag: Flag): string => (values[flag] ? `--${flag}` : variableOf(flag));
  const given = (flag: Flag): string[] => {
    const variable = env[variableOf(flag)];
    return (values[flag] as string[] | undefined) ?? (variable ? [variable] : []);
  };
  const one = (flag: Flag): string | undefined => given(flag).at(-1);
  const many = (flag: Flag): string[] => given(flag).flatMap((each) => each.split(',').map((part) => part.trim()));
  const integer = (flag: Flag): number | undefined => toInteger(sourceOf(flag), one(flag));

  const logLevel = LOG_LEVELS.find((level) => level === (one('log-level') ?? 'info'));
  if (!logLevel)
    throw serverError('invalid-argument', `${sourceOf('log-level')} takes one of ${LOG_LEVELS.join(', ')}.`);
  const [origins, stun, turn, secret] = [many('origin'), many('stun'), many('turn'), one('turn-secret')];
  if (turn.length > 0 !== Boolean(secret))
    throw serverError('invalid-argument', '--turn and --turn-secret go together.');
  if (!secret && one('turn-ttl')) throw serverError('invalid-argument', `${sourceOf('turn-ttl')} needs --turn.`);
  const limits = many('limit').map((pair) => {
    const [name, ...value] = pair.split('=');
    return [name, toInteger(`${sourceOf('limit')} ${name}`, value.join('='))];
  });
  // Kubernetes sets NAME_PORT=tcp://… in every pod for a service called NAME.
  const isServiceLink = !values.port && env.RALLYNET_PORT?.startsWith('tcp://');
  const options: ServeOptions = {
    port: (isServiceLink ? undefined : integer('port')) ?? toInteger('PORT', env.PORT || undefined),
    host: one('host'),
    origins: origins.length ? origins : undefined,
    trustProxy: integer('trust-proxy'),
    iceServers: stun.length ? [{ urls: stun }] : [],
    turn: secret ? { urls: turn, secret, ttlSeconds: integer('turn-ttl') } : undefined,
    hostKey: one('host-key'),
    redis: one('redis'),
    limits: Object.fromEntries(limits),
    settleMs: integer('settle-ms'),
  };
  const known = FLAGS.map(variableOf);
  const unknownVariables = Object.keys(env).filter(
    (name) => name.startsWith('RALLYNET_') && !known.includes(name) && !SERVICE_LINK.test(name),
  );
  return { options, authModule: one('auth'), logLevel, unknownVariables };
}
