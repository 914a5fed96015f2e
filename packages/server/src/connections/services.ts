import type { Config } from '../config/config.ts';
import type { Metrics } from '../observability/metrics.ts';
import type { Directory } from '../rooms/directory.ts';
import type { Matchmaker } from '../rooms/matchmaker.ts';
import type { Presence } from '../rooms/presence.ts';
import type { Seating } from '../rooms/seating.ts';

/** What all the connections of one instance share. */
export interface Services {
  readonly config: Config;
  readonly metrics: Metrics;
  readonly directory: Directory;
  readonly presence: Presence;
  readonly matchmaker: Matchmaker;
  readonly seating: Seating;
}
