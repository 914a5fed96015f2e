import { once } from 'node:events';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { createServer, type InlineConfig, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { eventually, join, scoped, testServer } from '../../testing/clients.ts';
import { freePort, isInstalled, startRedis } from '../../testing/index.ts';
import { rallynet } from './index.ts';

async function project() {
  const root = await mkdtemp(`${tmpdir()}/rallynet-vite-`);
  await mkdir(`${root}/dist`);
  onTestFinished(() => rm(root, { recursive: true, force: true }));
  const address = { host: '127.0.0.1', port: await freePort(), strictPort: true };
  const config: InlineConfig = {
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [rallynet()],
    server: address,
    preview: address,
  };
  return { config, origin: `ws://127.0.0.1:${address.port}` };
}

test("the dev server signals beside Vite's own socket, and again after it restarts", async () => {
  const { config, origin } = await project();
  const vite = await (await createServer(config)).listen();
  onTestFinished(() => vite.close());
  const server = { url: `${origin}/rallynet` };
  const player = await join(server);
  const hotReload = new WebSocket(`${origin}/?token=${vite.config.webSocketToken}`, 'vite-hmr');
  expect(String(await once(hotReload, 'message'))).toContain('connected');
  hotReload.terminate();
  await vite.restart();
  await eventually(() => expect(player.resumes).toBe(1));
  expect((await join(server)).ids()).toContain(player.id);
});

test.skipIf(!isInstalled('redis-server'))('a dev server that closes before it listens lets go of Redis', async () => {
  const { url } = await scoped(startRedis());
  const witness = await testServer({ redis: url, limits: { resumeGraceMs: 1 } });
  const { config } = await project();
  const vite = await createServer({ ...config, plugins: [rallynet({ redis: url })] });
  await vite.close();
  await eventually(() => expect(witness.logs).toContainEqual(expect.objectContaining({ event: 'instance-lost' })));
});

test('a dev server in middleware mode starts without it', async () => {
  const { config } = await project();
  const vite = await createServer({ ...config, server: { middlewareMode: true, ws: false } });
  onTestFinished(() => vite.close());
  expect(vite.httpServer).toBeNull();
});

test('the preview server signals too, and closes with players connected', async () => {
  const { config, origin } = await project();
  const vite = await preview(config);
  const player = await join({ url: `${origin}/rallynet` });
  await vite.close();
  await eventually(() => expect(player.roster.online).toBe(false));
});
