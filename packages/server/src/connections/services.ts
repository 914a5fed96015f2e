import type { Cluster } from '../cluster/cluster.ts';
import type { Config } from '../config/config.ts';
import { Metrics } from '../observability/metrics.ts';
import type { Directory } from '../rooms/directory.ts';
import { Matchmaker } from '../rooms/matchmaker.ts';
import { Presence } from '../rooms/presence.ts';
import { Seating } from '../rooms/seating.ts';

/** What all the connections of one instance share. */
export interface Services {
  readonly config: Config;
  readonly metrics: Metrics;
  readonly directory: Directory;
  readonly cluster: Cluster;
  readonly presence: Presence;
  readonly matchmaker: Matchmaker;
  readonly seating: Seating;
}

export function createServices(config: Config, directory: Directory, cluster: Cluster): Services {
  return {
    config,
    directory,
    cluster,
    metrics: new Metrics(),
    presence: new Presence(directory, cluster),
    matchmaker: new Matchmaker(directory, cluster, config),
    seating: new Seating(directory, config.limits, cluster.instance),
  };
}
