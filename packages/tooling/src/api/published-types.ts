import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeDeclarations } from '../build/declarations.ts';
import { type Library, library } from '../build/library.ts';
import { repoRoot } from '../system/repo.ts';
import { readSurface, type Surface } from './surface.ts';

/** The root package's types, built on first use into a scratch folder. */
export class PublishedTypes {
  readonly library: Library;
  /** Lies in this package, so that what is written there can import its development dependencies. */
  readonly scratch: string;
  #folder?: string;
  #surface?: Surface;

  constructor(root: string = repoRoot) {
    this.library = library(undefined, root);
    const parent = join(repoRoot, 'packages/tooling/dist');
    mkdirSync(parent, { recursive: true });
    this.scratch = mkdtempSync(join(parent, 'check-'));
  }

  /** Where the declaration files are. */
  get folder(): string {
    if (!this.#folder) writeDeclarations(this.library, join(this.scratch, 'types'), this.library.folder);
    this.#folder = join(this.scratch, 'types');
    return this.#folder;
  }

  /** What they export. */
  get surface(): Surface {
    this.#surface ??= readSurface(this.library, this.folder);
    return this.#surface;
  }

  /** Deletes the scratch folder. */
  remove(): void {
    rmSync(this.scratch, { recursive: true, force: true });
  }
}
