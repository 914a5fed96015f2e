// Shows what the README's example, or the module given as an argument, adds to an app. `--files` lists each file.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { readmeApp } from '../docs/markdown.ts';
import { countedBytes, SIZE_BUDGET_BYTES, SIZE_CEILING_BYTES } from '../size/chunks.ts';
import { measureApp, packageOf, shares } from '../size/measure.ts';

const { values, positionals } = parseArgs({ options: { files: { type: 'boolean' } }, allowPositionals: true });
const chunks = await measureApp(positionals[0] ? readFileSync(positionals[0], 'utf8') : readmeApp());
const eager = chunks.filter((chunk) => !chunk.isLazy);
const total = countedBytes(eager);
const fileOf = (source: string): string => source.replace(/.*(node_modules|rallynet\/dist)\//, '');
const print = (name: string, bytes: number): void => console.log(`${String(bytes).padStart(8)}  ${name}`);

console.log('Bytes, minified and gzipped, loaded at the start:');
for (const [name, bytes] of shares(eager, values.files ? fileOf : packageOf)) print(name, bytes);
print('in all', total);
print(
  `is the target: ${total > SIZE_BUDGET_BYTES ? `MISSED by ${total - SIZE_BUDGET_BYTES}` : 'met'}`,
  SIZE_BUDGET_BYTES,
);
print(`is the ceiling that tests hold: ${total > SIZE_CEILING_BYTES ? 'EXCEEDED' : 'kept'}`, SIZE_CEILING_BYTES);
console.log("Lazy chunks (each but simple-peer's counts too, if the example loads it):");
for (const chunk of chunks) if (chunk.isLazy) print(chunk.fileName, chunk.bytes);
if (total > SIZE_CEILING_BYTES) process.exitCode = 1;
