import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix, relative, resolve } from 'node:path';
import { sourcePaths } from '../system/aliases.ts';
import { compile } from '../system/compiler.ts';
import { repoRoot } from '../system/repo.ts';
import type { Library } from './library.ts';

/** Matches comments too, so that an import inside a doc comment's example is passed over. */
const COMMENT_OR_IMPORT = /\/\*[\s\S]*?\*\/|(\b(?:from|import)\s*\(?\s*)(['"])([^'"\n]+)\2/g;

/** Replaces the module name in each import and re-export of a declaration file. */
export function rewriteImports(code: string, rewrite: (specifier: string) => string): string {
  return code.replace(COMMENT_OR_IMPORT, (match, lead?: string, _quote?: string, specifier?: string) =>
    specifier ? `${lead}'${rewrite(specifier)}'` : match,
  );
}

/** Writes the declaration files that a library's entries reach, without `@internal` members, into `outDir`. */
export function writeDeclarations(target: Library, outDir: string, root: string = repoRoot): void {
  const scratch = mkdtempSync(join(tmpdir(), 'rallynet-types-'));
  try {
    const errors = compile(scratch, {
      extends: join(root, 'tsconfig.base.json'),
      files: [...target.entries.values()],
      compilerOptions: {
        noEmit: false,
        noCheck: true,
        declaration: true,
        emitDeclarationOnly: true,
        rootDir: root,
        outDir: scratch,
        typeRoots: [join(repoRoot, 'node_modules/@types')],
      },
    });
    if (errors.length > 0) throw new Error(`The types could not be built:\n${errors.join('\n')}`);
    publish(target, outDir, sourcePaths(root), (source) =>
      readFileSync(join(scratch, relative(root, source).replace(/\.ts$/, '.d.ts')), 'utf8'),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function publish(target: Library, outDir: string, names: Map<string, string>, read: (source: string) => string): void {
  const reached = new Set(target.entries.values());
  for (const source of reached) {
    const name = target.outputName(source) as string;
    const code = rewriteImports(read(source), (specifier) => {
      const imported = specifier.startsWith('.') ? resolve(dirname(source), specifier) : names.get(specifier);
      if (!imported) return specifier;
      const importedSource = imported.replace(/(\.[jt]s)?$/, '.ts');
      const importedName = target.outputName(importedSource);
      if (importedName) {
        reached.add(importedSource);
        return `./${posix.relative(posix.dirname(name), importedName)}.js`.replace('./../', '../');
      }
      const entry = [...names].find(([, path]) => path === importedSource)?.[0];
      if (!entry) throw new Error(`The types of ${source} reach into ${imported}. Annotate the export that uses it.`);
      return entry;
    });
    const path = join(outDir, `${name}.d.ts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code);
  }
}
