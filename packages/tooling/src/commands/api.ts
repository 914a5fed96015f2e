// Rewrites the API report from the code, and then the list of the names that the build shortens.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PublishedTypes } from '../api/published-types.ts';
import { REPORT_PATH, renderReport } from '../api/report.ts';
import { surveyRepo } from '../minify/repo-survey.ts';
import { renderShortNames, SHORT_NAMES_PATH } from '../minify/short-names.ts';
import { repoRoot } from '../system/repo.ts';

const types = new PublishedTypes();
try {
  writeFileSync(join(repoRoot, REPORT_PATH), renderReport(types.surface));
  writeFileSync(join(repoRoot, SHORT_NAMES_PATH), renderShortNames(surveyRepo(repoRoot)));
  console.log(`Wrote ${REPORT_PATH} and ${SHORT_NAMES_PATH}.`);
} finally {
  types.remove();
}
