import { PublishedTypes } from './api/published-types.ts';
import { compareReport } from './api/report.ts';
import { findAny, findBrokenTypes, findUndocumented, findUntypedImports } from './api/rules.ts';
import { findUnlistedErrorCodes } from './docs/error-codes.ts';
import { findBrokenLinks } from './docs/links.ts';
import { findBrokenSamples } from './docs/samples.ts';
import { findCycles } from './imports/cycles.ts';
import { findWrongImports } from './imports/directions.ts';
import { readImportGraph } from './imports/graph.ts';
import { surveyRepo } from './minify/repo-survey.ts';
import { findUnsafeNames, readShortNames } from './minify/short-names.ts';

const CHECKS = {
  imports(root): string[] {
    const graph = readImportGraph(root);
    return [...findWrongImports(root, graph), ...findCycles(graph)];
  },
  types: (_, { surface, folder }) => [
    ...findBrokenTypes(surface, folder),
    ...findUntypedImports(surface, folder),
    ...findAny(surface),
  ],
  docs: (_, types) => findUndocumented(types.surface),
  api: (root, types) => compareReport(root, types.surface),
  names: (root) => findUnsafeNames(readShortNames(root), surveyRepo(root)),
  samples: (_, types) => findBrokenSamples(types),
  links: findBrokenLinks,
  errors: findUnlistedErrorCodes,
} satisfies Record<string, (root: string, types: PublishedTypes) => string[]>;

/** The name of one check on the repo. */
export type CheckName = keyof typeof CHECKS;

/** Every check, in the order in which they run. */
export const checkNames = Object.keys(CHECKS) as CheckName[];

/** Runs checks on the repo at `root`, and gives the problems that each one found. */
export function runChecks(root: string, names: readonly CheckName[]): Map<CheckName, string[]> {
  const types = new PublishedTypes(root);
  const run = (name: CheckName): string[] => {
    try {
      return CHECKS[name](root, types);
    } catch (error) {
      return [`could not run: ${(error as Error).message}`];
    }
  };
  const problems = new Map(names.map((name) => [name, run(name)]));
  types.remove();
  return problems;
}
