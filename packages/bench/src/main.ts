import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { buildScratchPackage } from '@rallynet/tooling/packages';
import { PACKAGE_SETTING } from './harness/built-package.ts';
import { drawChart } from './harness/chart.ts';
import { isMissed, type SuiteResult } from './harness/results.ts';
import { findSuites, runSuite } from './harness/runner.ts';

const suites = findSuites(new URL('.', import.meta.url));

const USAGE = `Usage: pnpm bench [suite…] [--json] [--chart FILE] [--check] [--profile]

Suites: ${[...suites.keys()].join(', ')}. With none named, all run.
  --json     print the results as JSON, and the progress on stderr
  --chart    write the comparisons that have targets to an SVG file
  --check    exit with 1 if a target is missed
  --profile  record a CPU profile of each suite, and list its hottest functions
BENCH_PART=speed, growth or sizes runs just that part of the replication suite.`;

function readCommandLine(): {
  names: string[];
  json?: boolean;
  chart?: string;
  check?: boolean;
  profile?: boolean;
  help?: boolean;
} {
  const flag = { type: 'boolean' } as const;
  try {
    const { values, positionals } = parseArgs({
      options: { json: flag, chart: { type: 'string' }, check: flag, profile: flag, help: flag },
      allowPositionals: true,
    });
    const unknown = positionals.find((name) => !suites.has(name));
    if (unknown !== undefined) throw new Error(`There is no suite named "${unknown}".`);
    return { ...values, names: positionals };
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${USAGE}`);
    process.exit(2);
  }
}

const { names, json, chart, check, profile, help } = readCommandLine();
if (help) {
  console.log(USAGE);
  process.exit(0);
}

const print = json ? console.error : console.log;
const machine = { node: process.version, cpu: cpus()[0]?.model, cores: availableParallelism() };
print(`Node ${machine.node}, ${machine.cores} cores of ${machine.cpu}`);

const built = await buildScratchPackage();
process.on('exit', built.remove);
process.env[PACKAGE_SETTING] = built.folder;

const results: SuiteResult[] = [];
for (const [name, url] of suites) {
  if (names.length === 0 || names.includes(name)) results.push(await runSuite(name, url, { print, profile }));
}

const missed = results.flatMap(({ rows }) => rows).filter(isMissed).length;
const failed = results.filter((result) => result.failed).length;
const skipped = results.filter((result) => result.skipped).length;
print(`\nTargets missed: ${missed}. Suites failed: ${failed}. Suites skipped: ${skipped}.`);
if (json) console.log(JSON.stringify({ machine, suites: results }, undefined, 2));
if (chart) writeFileSync(chart, drawChart(results));
if (failed || (check && missed)) process.exitCode = 1;
