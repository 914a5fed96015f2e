import { DEFAULT_MAX_MESSAGE_BYTES } from '../delivery/limits.ts';
import type { Security } from '../security/security.ts';
import type { SimulatedConditions } from './wire.ts';

/** What the user has set. Connections read it live. */
export class Settings {
  maxConnections = 0;
  maxIncoming = 0;
  maxMessageBytes = DEFAULT_MAX_MESSAGE_BYTES;
  mtuBytes = 1400;
  timeoutMs = 10_000;
  unreliableTimeoutMs = 1000;
  occasionalPing = true;
  allowsMigration = false;
  password: string | Uint8Array | undefined;
  security: Security | undefined;
  conditions: Required<SimulatedConditions> | undefined;
}
