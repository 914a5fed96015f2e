import { type Cluster, singleInstance } from './cluster/cluster.ts';
import type { Config } from './config/config.ts';
import { Gateway } from './connections/gateway.ts';
import { createServices } from './connections/services.ts';
import { Directory } from './rooms/directory.ts';
import type { SignalingServer } from './signaling-server.ts';

const SWEEP_MS = 1000;

async function joinCluster(config: Config, directory: Directory): Promise<Cluster> {
  if (!config.redis) return singleInstance();
  const { RedisCluster } = await import('./cluster/redis-cluster.ts');
  const cluster = new RedisCluster(config.redis, directory, config);
  await cluster.open();
  return cluster;
}

/** Puts together one instance, apart from its HTTP server. */
export async function startInstance(config: Config): Promise<[SignalingServer, Gateway]> {
  const { limits } = config;
  const directory = new Directory();
  const cluster = await joinCluster(config, directory);
  // Redis and the other instances may have taken seconds to answer.
  directory.startedAtMs = performance.now();
  const services = createServices(config, directory, cluster);
  const { metrics, presence } = services;
  const gateway = new Gateway(services);
  const shortestMs = Math.min(limits.greetingTimeoutMs, limits.idleTimeoutMs, limits.resumeGraceMs);
  const sweeper = setInterval(
    () => {
      gateway.sweep();
      presence.expire(limits);
    },
    Math.min(SWEEP_MS, shortestMs / 5),
  ).unref();
  let closed: Promise<void> | undefined;

  const server: SignalingServer = {
    health: () => (gateway.isClosing ? 'closing' : cluster.isRedisUp === false ? 'degraded' : 'ok'),
    metrics: () =>
      metrics.render({
        connections: gateway.connections.size,
        rooms: directory.rooms.size,
        members: directory.seatCount,
        instances: cluster.size,
        isRedisUp: cluster.isRedisUp,
      }),
    close: () => {
      clearInterval(sweeper);
      closed ??= gateway.close().then(() => cluster.close());
      return closed;
    },
  };
  return [server, gateway];
}
