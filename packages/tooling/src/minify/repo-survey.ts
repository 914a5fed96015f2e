// The build must not import this: one from a git URL lacks the compiler that it needs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PUBLISHED, readManifest } from '../build/library.ts';
import { isTestFile, listFiles } from '../system/files.ts';
import { repoRoot } from '../system/repo.ts';
import { isHiddenName, type NameSurvey, SHORTENED, surveyNames } from './internal-names.ts';
import { surveyShapes } from './shapes.ts';

/** The language calls these on any object, with no type that says so. */
const IMPLICIT = ['toJSON', 'toString', 'valueOf', 'then', 'next', 'return', 'done', 'value'];
const LIB_FOLDER = 'packages/tooling/node_modules/typescript-classic/lib';

/** It throws on finding nothing: a name that went unseen would be renamed, and break the build's output. */
function listAll(root: string, folder: string, pattern: RegExp): string[] {
  const paths = listFiles(root, folder, pattern).filter((path) => !isTestFile(path));
  if (paths.length === 0) throw new Error(`${folder} has no file like ${pattern}. Run \`npm run setup\`.`);
  return paths;
}

function readAll(root: string, folder: string, pattern: RegExp): string[] {
  return listAll(root, folder, pattern).map((path) => readFileSync(join(root, path), 'utf8'));
}

/** Surveys the repo at `root`, given its public API, the platform's, and those of its dependencies. */
export function surveyRepo(root: string): NameSurvey {
  const files = PUBLISHED.flatMap((part) =>
    readAll(root, `packages/${part}/src`, /\.ts$/).map((code) => ({ part, code })),
  );
  const dependencies = SHORTENED.flatMap((part) =>
    Object.keys(readManifest(join(root, 'packages', part)).dependencies ?? {})
      .filter((name) => !name.startsWith('@rallynet/'))
      .flatMap((name) => readAll(repoRoot, `packages/${part}/node_modules/${name}`, /\.d\.ts$/)),
  );
  const shapes = surveyShapes(
    root,
    SHORTENED.flatMap((part) => listAll(root, `packages/${part}/src`, /\.ts$/)),
  );
  // The shapes say nothing of hidden names, which other packages use too, or of the short names to come.
  const matters = (name: string): boolean =>
    shapes.ofThePlatform.has(name) || IMPLICIT.includes(name) || isHiddenName(name) || name.length <= 2;
  const declarations = [
    ...readAll(root, 'docs', /^api-report\.md$/),
    ...readAll(repoRoot, LIB_FOLDER, /^lib\.(es|dom).*\.d\.ts$/).map((text) =>
      text.replace(/\w+(?=\??[:(<])/g, (name) => (matters(name) ? name : '')),
    ),
    ...dependencies,
  ];
  return surveyNames(files, declarations, shapes);
}
