// Prints the best value that it finds for FIRST_MODULES. The argument is how many orders to try.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildScratchPackage } from '../build/scratch-package.ts';
import { readmeApp } from '../docs/markdown.ts';
import { FIRST_MODULES, GROUPING_PLUGIN, importsOf, MAIN_ENTRY_FILE } from '../minify/module-order.ts';
import { gzippedBytes } from '../size/chunks.ts';
import { buildApp, packageOf } from '../size/measure.ts';
import { searchOrder } from '../size/order-search.ts';

const tries = Number(process.argv[2] ?? 500);
if (!Number.isInteger(tries) || tries < 0) throw new Error('Give a whole number of tries.');
const { project, folder, remove } = await buildScratchPackage(GROUPING_PLUGIN);
const entryPath = join(folder, 'dist', MAIN_ENTRY_FILE);
const bareEntry = readFileSync(entryPath, 'utf8');
const app = readmeApp();

/** The example's size and modules with `order` first. */
async function tryOrder(order: readonly string[]): Promise<{ bytes: number; files: string[] }> {
  writeFileSync(entryPath, importsOf(order) + bareEntry);
  const { eager } = await buildApp(project, app, false);
  const files = eager.flatMap(({ moduleIds, modules }) => moduleIds.filter((id) => modules[id]?.renderedLength > 0));
  return { bytes: eager.reduce((sum, chunk) => sum + gzippedBytes(chunk.code), 0), files };
}

/** Only orders that keep the replica package ahead of the transport count, as a test requires. */
async function bytesOf(order: readonly string[]): Promise<number> {
  const { bytes, files } = await tryOrder(order);
  const packages = files.map(packageOf);
  return packages.indexOf('transport') > packages.lastIndexOf('replica') ? bytes : Infinity;
}

try {
  const { bytes, files } = await tryOrder(FIRST_MODULES);
  const modules = files.flatMap((id) => id.split('rallynet/dist/').slice(1)).filter((file) => file !== MAIN_ENTRY_FILE);
  const order = await searchOrder({ start: FIRST_MODULES, modules, tries, random: Math.random, bytesOf });
  console.log(JSON.stringify(order, undefined, 2));
  console.error(`${await bytesOf(order)} bytes, from ${bytes}.`);
} finally {
  remove();
}
