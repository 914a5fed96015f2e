import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PACKAGE_SETTING } from './built-package.ts';
import { allocatedBytes, interleave, percentile } from './measure.ts';
import { formatRow, isMissed, judgeComparison, judgeFigure } from './results.ts';
import { findSuites, runSuite } from './runner.ts';

test('contenders take turns in rotating order, and warm-ups do not count', async () => {
  let order = '';
  const contender = (name: string) => () => {
    order += name;
    return order.length;
  };
  expect(await interleave({ a: contender('a'), b: contender('b') }, { rounds: 3, warmups: 1 })).toEqual({ a: 5, b: 6 });
  expect(order).toBe('abbaabba');
});

test('a percentile is a sample', () => {
  const samples = Array.from({ length: 200 }, (_, i) => 200 - i);
  expect([0, 0.5, 0.99, 1].map((share) => percentile(samples, share))).toEqual([1, 100, 198, 200]);
});

test('allocation counts garbage that was already collected', async () => {
  const kept: unknown[] = [];
  const bytes = await allocatedBytes(() => {
    for (let i = 0; i < 100_000; i++) kept[0] = new Array(100).fill(i);
  });
  expect(bytes).toBeGreaterThan(100_000 * 400);
});

test('a target is missed when the figure is short of it, or is not a number', () => {
  const row = { name: 'n', unit: 'ms', peer: 'them', theirs: 6, atLeast: 2 };
  expect([3, 3.1, Number.NaN].map((ours) => isMissed(judgeComparison({ ...row, ours })))).toEqual([false, true, true]);
  expect(isMissed(judgeComparison({ ...row, ours: 12, better: 'higher' }))).toBe(false);
  expect(isMissed(judgeComparison({ ...row, ours: 2, atMost: 1 }))).toBe(true);
  const figures = [5, 6, Number.NaN].map((value) => judgeFigure({ name: 'n', unit: 'B', value, atMost: 5 }));
  expect(figures.map(isMissed)).toEqual([false, true, true]);
  expect(formatRow(judgeComparison({ ...row, ours: 9 }))).toMatch('1.5× worse than them (6 ms) [target ≥ 2×: MISSED]');
});

test('suites are found by folder, and each runs, skips or fails by itself', async () => {
  const root = mkdtempSync(join(tmpdir(), 'bench-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const bodies = {
    fails: 'run() { process.exit(3); }',
    lacks: "missing: () => 'a GPU', run(report) { report.note('ran'); }",
    works: 'run(report: { note(text: string): void }) { report.note(String(() => { const f = () => 1; return f; })); }',
  };
  for (const [name, body] of Object.entries(bodies)) {
    mkdirSync(join(root, name));
    writeFileSync(join(root, name, 'suite.ts'), `export const suite = { description: 'd', ${body} };`);
  }
  mkdirSync(join(root, 'not-a-suite'));
  const results = [];
  for (const [name, url] of findSuites(pathToFileURL(`${root}/`)))
    results.push(await runSuite(name, url, { print() {} }));
  expect(results).toMatchObject([
    { name: 'fails', failed: 'exit code 3' },
    { name: 'lacks', skipped: 'a GPU', rows: [] },
    { name: 'works', rows: [{ text: expect.not.stringContaining('__name') }] },
  ]);
});

test('a suite that imports rallynet gets the built package', async () => {
  const root = mkdtempSync(join(tmpdir(), 'bench-'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(root, { recursive: true });
  });
  vi.stubEnv(PACKAGE_SETTING, root);
  writeFileSync(join(root, 'package.json'), JSON.stringify({ exports: { './peer': { default: './peer.js' } } }));
  writeFileSync(join(root, 'peer.js'), "export const Peer = 'built';");
  writeFileSync(
    join(root, 'suite.ts'),
    "import { Peer } from 'rallynet/peer'; export const suite = { description: 'd', run: (report) => report.note(String(Peer)) };",
  );
  const { rows } = await runSuite('built', pathToFileURL(join(root, 'suite.ts')), { print() {} });
  expect(rows).toMatchObject([{ text: 'built' }]);
});
