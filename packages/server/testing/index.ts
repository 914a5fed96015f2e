export { startCoturn } from './coturn.ts';
export { freePort, isInstalled } from './processes.ts';
export { startProxy } from './proxy.ts';
export { startRedis } from './redis.ts';
export { type ServerProcess, spawnServer, startServer, type TestServer } from './servers.ts';
