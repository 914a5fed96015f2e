import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readManifest } from '@rallynet/tooling/packages';
import { repoRoot } from '@rallynet/tooling/system';
import { run } from './shell.ts';

/** A way for a user to get rallynet. */
export type Source = 'tarball' | 'git' | 'parts';

const NOT_IN_A_CLONE = new Set(['.git', 'node_modules', 'dist', 'test-results']);

/** A dependency at the version that this repo has installed, so that a new release of it cannot fail a test. */
function pinned(name: string) {
  return `${name}@${readManifest(join(repoRoot, 'node_modules', name)).version}`;
}

/** What a user would get from the working tree, made outside it. Each piece is made once, when first asked for. */
export class Release {
  readonly #folder = mkdtempSync(join(tmpdir(), 'rallynet-release-'));
  readonly #made = new Map<string, Promise<string>>();

  /** A new git repository with the working tree's files, and nothing installed or built. */
  clone() {
    return this.#once('clone', async (folder) => {
      cpSync(repoRoot, folder, { recursive: true, filter: (path) => !NOT_IN_A_CLONE.has(basename(path)) });
      const git = (...parameters: string[]) => run(folder, 'git', ...parameters);
      await git('init', '-q');
      await git('add', '.');
      await git('-c', 'user.name=test', '-c', 'user.email=test@example.test', 'commit', '--no-gpg-sign', '-qm', 'Copy');
    });
  }

  /** The tarball that `npm pack` makes at the root. */
  async rootTarball() {
    const packed = await this.#once('root', async (folder) => {
      await run(await this.clone(), 'npm', 'pack', '--pack-destination', folder);
    });
    return join(packed, readdirSync(packed)[0]);
  }

  /** The tarballs of the `@rallynet/*` packages. */
  async partTarballs() {
    const packed = await this.#once('parts', async (folder) => {
      const clone = await this.clone();
      // Packing the root installs the clone's tools.
      await this.rootTarball();
      const { packageManager } = JSON.parse(readFileSync(join(clone, 'package.json'), 'utf8'));
      const parts = ['--filter', './packages/*', '--filter', '!@rallynet/bench', '--filter', '!@rallynet/tooling'];
      await run(clone, 'npx', '--yes', packageManager, ...parts, 'pack', '--pack-destination', folder);
    });
    return readdirSync(packed).map((name) => join(packed, name));
  }

  /** A new project in which npm has installed rallynet, Vite and TypeScript. */
  project(source: Source) {
    return this.#once(`project-from-${source}`, async (folder) => {
      const specifiers = {
        tarball: async () => [await this.rootTarball()],
        git: async () => [`git+${pathToFileURL(await this.clone())}`],
        parts: () => this.partTarballs(),
      };
      writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'game', private: true, type: 'module' }));
      const tools = ['vite', 'typescript', '@types/node'].map(pinned);
      await run(folder, 'npm', 'install', ...tools, ...(await specifiers[source]()));
    });
  }

  remove() {
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #once(name: string, make: (folder: string) => Promise<void>) {
    const folder = join(this.#folder, name);
    mkdirSync(folder, { recursive: true });
    const made = this.#made.get(name) ?? make(folder).then(() => folder);
    this.#made.set(name, made);
    return made;
  }
}
