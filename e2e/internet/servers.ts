import { spawnServer, startCoturn, startServer } from '../../packages/server/testing/index.ts';
import { test as base, requireService } from '../support/test.ts';

type Started<Start extends () => unknown> = Awaited<ReturnType<Start>>;

interface Servers {
  /** A signaling server in this process. */
  server: Started<typeof startServer>;
  /** The real command in a child process, which a test can kill. */
  serverProcess: Started<typeof spawnServer>;
  /** A signaling server that mints credentials for a real coturn. */
  turnServer: Started<typeof startServer>;
}

async function lend<Server extends { stop(): unknown }>(server: Server, use: (server: Server) => Promise<void>) {
  await use(server);
  await server.stop();
}

// biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
export const test = base.extend<Servers>({
  server: async ({}, use) => lend(await startServer(), use),
  serverProcess: async ({}, use) => lend(await spawnServer(), use),
  turnServer: async ({}, use) => {
    requireService('coturn');
    await lend(await startCoturn(), async ({ urls, secret }) =>
      lend(await startServer({ turn: { urls, secret } }), use),
    );
  },
});
// biome-ignore-end lint/correctness/noEmptyPattern: See above.
