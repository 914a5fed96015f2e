import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { readmeApp } from '../docs/markdown.ts';
import { countedBytes, SIZE_BUDGET_BYTES } from './chunks.ts';
import { measureApp, packageOf, shares } from './measure.ts';

test("every chunk but simple-peer's counts", () => {
  expect(
    countedBytes([
      { fileName: 'assets/index-Ab1.js', bytes: 100 },
      { fileName: 'assets/lazy-Cd2.js', bytes: 20 },
      { fileName: 'assets/simplepeer.min-E_f3.js', bytes: 29_000 },
    ]),
  ).toBe(120);
});

test('an app past the budget is seen, and its bytes are put down to the right package', async () => {
  const noise = createHash('shake256', { outputLength: SIZE_BUDGET_BYTES }).digest('base64');
  const chunks = await measureApp(`
    import { BitStream } from 'rallynet/bitstream';
    console.log(BitStream, '${noise}', import('rallynet/simulator'));`);
  const eager = chunks.filter((chunk) => !chunk.isLazy);
  expect(countedBytes(eager)).toBeGreaterThan(SIZE_BUDGET_BYTES);
  expect(
    shares(eager, packageOf)
      .map(([name]) => name)
      .slice(0, 2),
  ).toEqual(['app', 'bitstream']);
  expect(
    shares(
      chunks.filter((chunk) => chunk.isLazy),
      packageOf,
    )[0][0],
  ).toBe('transport');
});

test.each([
  ['', false],
  ["import { defineRpc } from 'rallynet'; room.broadcast(defineRpc('wave'));", true],
])("the README's example ships the RPC code only if it defines an RPC: %s", async (addition, isShipped) => {
  const sources = (await measureApp(readmeApp() + addition)).flatMap((chunk) => [...chunk.codeBySource.keys()]);
  expect(sources.some((source) => source.endsWith('peer/rpc/caller.js'))).toBe(isShipped);
});

test("the README's example keeps the replica package together, ahead of the transport", async () => {
  const [entry] = await measureApp(readmeApp());
  const packages = [...entry.codeBySource.keys()].map(packageOf);
  expect(packages).toContain('replica');
  expect(packages.indexOf('transport')).toBeGreaterThan(packages.lastIndexOf('replica'));
});

test("the README's example needs no chunk to share our code with a lazy one", async () => {
  const [, ...others] = (await measureApp(readmeApp())).filter((chunk) => !chunk.isLazy);
  expect(others.map(({ fileName }) => fileName)).toEqual([expect.stringContaining('rolldown-runtime')]);
});

test('an app that takes only a bit type from the main entry gets no other package', async () => {
  const chunks = await measureApp("import { u8 } from 'rallynet'; console.log(u8);");
  const eager = chunks.filter((chunk) => !chunk.isLazy);
  expect(new Set(shares(eager, packageOf).map(([name]) => name))).toEqual(new Set(['app', 'bitstream']));
});
