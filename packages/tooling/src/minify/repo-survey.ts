// The build must not import this: one from a git URL lacks the compiler that it needs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PUBLISHED, readManifest } from '../build/library.ts';
import { isTestFile, listFiles } from '../system/files.ts';
import { repoRoot } from '../system/repo.ts';
import { type NameSurvey, SHORTENED, surveyNames } from './internal-names.ts';
import { surveyShapes } from './shapes.ts';

/** The DOM has members by these names too, but on nothing that those packages touch, as they do no I/O. */
const UNUSED_OF_THE_DOM = [
  ...['accept', 'active', 'bias', 'blend', 'blob', 'capture', 'commit', 'confirm', 'control', 'controls', 'divisor'],
  ...['end', 'ended', 'flush', 'frames', 'initial', 'kind', 'links', 'mark', 'mask', 'nonce', 'observe', 'output'],
  ...['parameters', 'pending', 'plugins', 'position', 'pull', 'query', 'ratio', 'refresh', 'request', 'response'],
  ...['restore', 'result', 'retry', 'scale', 'scheduler', 'sender', 'settings', 'share', 'slot', 'start', 'stride'],
  ...['text', 'track', 'tracks'],
];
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
  const declarations = [
    ...readAll(root, 'docs', /^api-report\.md$/),
    ...readAll(repoRoot, LIB_FOLDER, /^lib\.es.*\.d\.ts$/),
    ...readAll(repoRoot, LIB_FOLDER, /^lib\.dom.*\.d\.ts$/).map((text) =>
      text.replace(/\w+/g, (name) => (UNUSED_OF_THE_DOM.includes(name) ? '' : name)),
    ),
    ...dependencies,
  ];
  const sources = SHORTENED.flatMap((part) => listAll(root, `packages/${part}/src`, /\.ts$/));
  return surveyNames(files, declarations, surveyShapes(root, sources));
}
