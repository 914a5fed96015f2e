import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BitStream, type Dialect } from '../index.ts';
import { LITERAL_CASES } from '../testing/literal-cases.ts';
import { fromHex, toHex } from '../testing/streams.ts';
import { type Case, stepOf } from '../testing/vector-ops.ts';

function check({ ops, bits, hex, read }: Omit<Case, 'name'>, dialect: Dialect) {
  const steps = ops.map((op) => stepOf(op, dialect));
  const output = new BitStream(undefined, { dialect });
  for (const step of steps) step.write(output);
  expect({ bits: output.getNumberOfBitsUsed(), hex: toHex(output.getData()) }).toEqual({ bits, hex });

  const input = new BitStream(fromHex(hex), { dialect });
  expect(steps.map((step) => step.read(input))).toEqual(steps.map((step, i) => step.expected(read[i])));
  expect(input.getReadOffset()).toBe(bits);
}

describe('literal values', () => {
  for (const [dialect, op, bits, hex, read] of LITERAL_CASES) {
    test(`${dialect} ${JSON.stringify(op)}`, () => check({ ops: [op], bits, hex, read: [read] }, dialect));
  }
});

const folder = process.env.RAKNET_VECTORS;

test('RAKNET_VECTORS names a folder of recorded cases', ({ skip }) => {
  if (!folder) return skip('Set RAKNET_VECTORS to a folder of cases recorded from the C++ library.');
  expect(readdirSync(folder)).not.toEqual([]);
});

for (const file of folder ? readdirSync(folder) : []) {
  describe(file, () => {
    const recorded: { dialect: Dialect; cases: Case[] } = JSON.parse(readFileSync(join(folder ?? '', file), 'utf8'));
    for (const each of recorded.cases) test(each.name, () => check(each, recorded.dialect));
  });
}
