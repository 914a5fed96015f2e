import { RallynetError } from '@rallynet/bitstream';

/** What the simulator throws and rejects with. */
export type SimulatorErrorCode =
  'invalid-argument' | 'invalid-state' | 'closed' | 'timeout' | 'no-answer' | 'signaling-unreachable' | 'id-taken';

export function simulatorError(code: SimulatorErrorCode, message: string): RallynetError<SimulatorErrorCode> {
  return new RallynetError(code, message);
}

/** Throws unless `value` is a number from 0 to `max`. */
export function requireRange(name: string, value: number, max: number = Number.MAX_VALUE): void {
  if (typeof value === 'number' && value >= 0 && value <= max) return;
  const range = max < Number.MAX_VALUE ? `from 0 to ${max}` : 'of 0 or more';
  throw simulatorError('invalid-argument', `${name} must be a number ${range}, not ${value}.`);
}
