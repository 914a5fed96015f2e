// Rewrites the API report from the code, and then the list of the names that the build shortens.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PublishedTypes } from '../api/published-types.ts';
import { REPORT_PATH, renderReport } from '../api/report.ts';
import { buildScratchPackage } from '../build/scratch-package.ts';
import { readmeApp } from '../docs/markdown.ts';
import { searchShortNames } from '../minify/name-search.ts';
import { SHORTENING_PLUGIN } from '../minify/plugin.ts';
import { surveyRepo } from '../minify/repo-survey.ts';
import { renderShortNames, SHORT_NAMES_PATH } from '../minify/short-names.ts';
import { buildApp } from '../size/measure.ts';
import { repoRoot } from '../system/repo.ts';

async function exampleWithLongNames(): Promise<string> {
  const { project, remove } = await buildScratchPackage(SHORTENING_PLUGIN);
  const { eager } = await buildApp(project, readmeApp(), false).finally(remove);
  return eager[0].code;
}

const types = new PublishedTypes();
try {
  writeFileSync(join(repoRoot, REPORT_PATH), renderReport(types.surface));
  const names = searchShortNames(surveyRepo(repoRoot), await exampleWithLongNames());
  writeFileSync(join(repoRoot, SHORT_NAMES_PATH), renderShortNames(names));
  console.log(`Wrote ${REPORT_PATH} and ${SHORT_NAMES_PATH}.`);
} finally {
  types.remove();
}
