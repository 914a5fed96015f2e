import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BitStream, f32, f64 } from '../index.ts';
import { CATALOGUE, dialectsOf } from '../testing/catalogue.ts';
import { codeOf, toHex, written } from '../testing/streams.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1000);

function seeded(seed: number) {
  let state = seed;
  return (below: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

function corrupt(valid: Uint8Array, random: (below: number) => number) {
  const noise = (length: number) => Array.from({ length }, () => random(256));
  const bytes = random(5) ? [...valid] : noise(random(24));
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const at = random(bytes.length);
    const kind = random(5);
    if (kind === 0) bytes.length = at;
    else if (kind === 1) bytes.splice(at, 0, ...noise(random(6)));
    else if (kind === 2) bytes.fill(255, at, at + random(9));
    else bytes[at] ^= 1 << random(8);
  }
  return Uint8Array.from(bytes);
}

/** How many values a result holds, and whether every number in it is finite. */
function inspect(value: unknown): { size: number; finite: boolean } {
  if (typeof value === 'number') return { size: 1, finite: Number.isFinite(value) };
  if (typeof value === 'string') return { size: 1, finite: true };
  if (ArrayBuffer.isView(value)) return { size: 1 + value.byteLength, finite: true };
  const parts = (value instanceof Map ? [...value.values()] : Object.values(value ?? {})).map(inspect);
  return { size: parts.reduce((sum, part) => sum + part.size, 1), finite: parts.every((part) => part.finite) };
}

for (const [index, entry] of CATALOGUE.entries()) {
  const { type } = entry;
  test(`${type.signature} gives a bounded value or a typed error for corrupt input`, { timeout: 600_000 }, () => {
    const random = seeded(index);
    const readers = dialectsOf(entry).map((dialect) => ({
      stream: new BitStream(undefined, { dialect }),
      valid: fc.sample(entry.values, { seed: index, numRuns: 30 }).map((v) => written(type, v, { dialect }).getData()),
    }));
    const faults: string[] = [];
    for (let run = 0; run < RUNS && faults.length === 0; run++) {
      const { stream, valid } = readers[random(readers.length)];
      const input = corrupt(valid[random(valid.length)], random);
      const offset = input.length && !random(3) ? random(8) : 0;
      stream.setData(input);
      stream.ignoreBits(offset);
      let value: unknown;
      const code = codeOf(() => {
        value = stream.read(type);
      });
      const { size, finite } = inspect(value);
      const clean = code
        ? (code === 'end-of-stream' || code === 'invalid-data') && stream.getReadOffset() === offset
        : size <= input.length * 8 + 4 && (finite || type === f32 || type === f64);
      if (!clean) faults.push(`${stream.dialect} ${toHex(input)} at bit ${offset}: ${code}`);
    }
    expect(faults).toEqual([]);
  });
}
