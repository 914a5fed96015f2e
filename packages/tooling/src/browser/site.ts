import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join, posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type Rolldown } from 'vite';
import { sourceAliases } from '../system/aliases.ts';
import { repoRoot } from '../system/repo.ts';

/** A web server for the TypeScript modules of the checkout. */
export interface Site {
  origin: string;
  /** The address of a module, given by its file URL or by its path from the top of the checkout. */
  url(file: URL | string): string;
  close(): Promise<void>;
}

const BLANK_PAGE = '<!doctype html><title>rallynet</title><link rel="icon" href="data:,"><body></body>';

/** Bundles a module, with `rallynet` resolved to its source. A tab loads that seconds sooner than hundreds of files. */
async function bundle(path: string): Promise<Rolldown.RolldownOutput['output']> {
  const [{ output }] = (await build({
    configFile: false,
    root: repoRoot,
    publicDir: false,
    logLevel: 'error',
    resolve: { alias: sourceAliases() },
    build: {
      write: false,
      minify: false,
      target: 'es2022',
      lib: { entry: join(repoRoot, path), formats: ['es'] },
      rolldownOptions: { output: { entryFileNames: '[name]-[hash].js' } },
    },
  })) as Rolldown.RolldownOutput[];
  return output;
}

/** Serves modules on a free loopback port, and at /blank an empty page whose query string becomes its headers. */
export async function startSite(): Promise<Site> {
  const scripts = new Map<string, Promise<string>>();
  const load = async (path: string): Promise<string> => {
    const [entry, ...chunks] = (await bundle(path)) as Rolldown.OutputChunk[];
    for (const { fileName, code } of [entry, ...chunks]) {
      scripts.set(posix.join(path, '..', fileName), Promise.resolve(code));
    }
    // Lazy chunks may import the entry by its own name, and must get the same instance.
    return `export * from './${entry.fileName}';`;
  };
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? '/', 'http://127.0.0.1');
    if (pathname.endsWith('.ts') && !scripts.has(pathname)) scripts.set(pathname, load(pathname));
    const script = scripts.get(pathname);
    if (script) {
      script.then(
        (code) => response.writeHead(200, { 'Content-Type': 'text/javascript; charset=utf-8' }).end(code),
        (error) => {
          console.error(error);
          response.writeHead(500).end();
        },
      );
    } else if (pathname === '/blank') {
      const headers = { 'Content-Type': 'text/html; charset=utf-8', ...Object.fromEntries(searchParams) };
      response.writeHead(200, headers).end(BLANK_PAGE);
    } else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    url: (file) =>
      new URL(typeof file === 'string' ? file : relative(repoRoot, fileURLToPath(file)).replaceAll(sep, '/'), origin)
        .href,
    async close(): Promise<void> {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
