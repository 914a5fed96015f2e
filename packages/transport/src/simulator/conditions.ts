import { requireRange, simulatorError } from './errors.ts';

/** How good a simulated route is. Each applies to one direction; the default is a perfect network. */
export interface NetworkConditions {
  /** The mean one-way delay. */
  latencyMs?: number;
  /** Each datagram's delay is up to this much shorter or longer, evenly spread, which reorders datagrams. */
  jitterMs?: number;
  /** The share of datagrams lost at random, from 0 to 1. */
  loss?: number;
  /** Outages of random length at random times, in which every datagram is lost. A length of 0 turns them off. */
  burstLoss?: { meanGapMs: number; meanLengthMs: number };
  /** The share of datagrams that arrive twice, from 0 to 1. */
  duplicate?: number;
  /** The route's bandwidth. Beyond it, data waits in a queue. */
  bytesPerSecond?: number;
  /** The size of that queue, 64 KiB by default. Datagrams that do not fit are lost. */
  queueBytes?: number;
}

export const PERFECT: Required<NetworkConditions> = {
  latencyMs: 0,
  jitterMs: 0,
  loss: 0,
  burstLoss: { meanGapMs: 1, meanLengthMs: 0 },
  duplicate: 0,
  bytesPerSecond: Infinity,
  queueBytes: 65_536,
};

/** Returns a checked copy without undefined entries. An unknown name throws, since a typo would flatter a test. */
export function checkConditions(conditions: NetworkConditions): NetworkConditions {
  const entries = Object.entries(conditions).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(PERFECT, name)) {
      throw simulatorError('invalid-argument', `Unknown condition "${name}". Use ${Object.keys(PERFECT).join(', ')}.`);
    }
    if (name === 'burstLoss') {
      requireRange('burstLoss.meanGapMs', value?.meanGapMs);
      requireRange('burstLoss.meanLengthMs', value.meanLengthMs);
    } else if (name === 'loss' || name === 'duplicate') requireRange(name, value, 1);
    else requireRange(name, value, name.endsWith('Ms') ? undefined : Infinity);
  }
  if (conditions.bytesPerSecond === 0) {
    throw simulatorError('invalid-argument', 'bytesPerSecond must be above 0. Use partition() to cut a route.');
  }
  return Object.fromEntries(entries.map(([name, value]) => [name, name === 'burstLoss' ? { ...value } : value]));
}
