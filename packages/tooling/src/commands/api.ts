// Rewrites the API report from the code.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PublishedTypes } from '../api/published-types.ts';
import { REPORT_PATH, renderReport } from '../api/report.ts';
import { repoRoot } from '../system/repo.ts';

const types = new PublishedTypes();
try {
  writeFileSync(join(repoRoot, REPORT_PATH), renderReport(types.surface));
  console.log(`Wrote ${REPORT_PATH}.`);
} finally {
  types.remove();
}
