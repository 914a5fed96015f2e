import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createServer, type Plugin } from 'vite';
import { sourceAliases } from '../system/aliases.ts';
import { freePort } from '../system/free-port.ts';
import { repoRoot } from '../system/repo.ts';

/** A web server for the files of the checkout. */
export interface Site {
  origin: string;
  /** The address of a file, given by its file URL or by its path from the top of the checkout. */
  url(file: URL | string): string;
  close(): Promise<void>;
}

/** Serves an empty page at /blank. Its query string becomes its response headers. */
const blankPage: Plugin = {
  name: 'blank-page',
  configureServer({ middlewares }): void {
    middlewares.use('/blank', (request, response) => {
      const headers = Object.fromEntries(new URL(request.url ?? '/', 'http://127.0.0.1').searchParams);
      response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', ...headers });
      response.end('<!doctype html><title>rallynet</title><link rel="icon" href="data:,"><body></body>');
    });
  },
};

/** Starts Vite on a free loopback port, with `rallynet` resolved to its source. It never reloads a page. */
export async function startSite(): Promise<Site> {
  const cacheDir = mkdtempSync(join(tmpdir(), 'rallynet-site-'));
  const server = await createServer({
    configFile: false,
    root: repoRoot,
    cacheDir,
    appType: 'mpa',
    logLevel: 'error',
    plugins: [blankPage],
    resolve: { alias: sourceAliases() },
    // Vite reloads every page when it discovers a dependency, so the CommonJS ones are named here.
    optimizeDeps: { noDiscovery: true, include: ['simple-peer/simplepeer.min.js', 'eventemitter3'] },
    server: { host: '127.0.0.1', port: await freePort(), watch: null, hmr: false, allowedHosts: ['.test'] },
  });
  await server.listen();
  const { origin } = new URL(server.resolvedUrls?.local[0] ?? '');
  return {
    origin,
    url: (file) =>
      new URL(typeof file === 'string' ? file : relative(repoRoot, fileURLToPath(file)).replaceAll(sep, '/'), origin)
        .href,
    async close(): Promise<void> {
      await server.close();
      rmSync(cacheDir, { recursive: true, force: true });
    },
  };
}
