// Runs the checks named as arguments, or all of them.
import { type CheckName, checkNames, runChecks } from '../checks.ts';
import { repoRoot } from '../system/repo.ts';

const names = process.argv.slice(2) as CheckName[];
const unknown = names.find((name) => !checkNames.includes(name));
if (unknown) {
  console.error(`There is no check "${unknown}". The checks are: ${checkNames.join(', ')}.`);
  process.exit(2);
}

for (const [name, problems] of runChecks(repoRoot, names.length > 0 ? names : checkNames)) {
  console.log(`${name}: ${problems.length === 0 ? 'ok' : `${problems.length} to fix`}`);
  for (const problem of problems) console.log(`  ${problem}`);
  if (problems.length > 0) process.exitCode = 1;
}
