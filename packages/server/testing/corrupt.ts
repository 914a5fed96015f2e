export type Frame = string | Uint8Array;

export const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 5000);

/** As JSON text, since some have no other spelling. */
const ODD_VALUES = [
  ...['null', 'true', 'false', '0', '-0', '-1', '1.5', '1e999', '9007199254740991', '9007199254740992', '1024', '1025'],
  ...[
    '""',
    '"a"',
    '"b"',
    '"me"',
    '"__proto__"',
    '"constructor"',
    '"\\u0000"',
    '"\\ud800"',
    '"é"',
    '"welcome"',
    '"error"',
  ],
  ...['[]', '[[]]', '[null]', '{}', '{"__proto__":{"id":"a"}}', '{"length":1e9}', '{"toString":0}', '{"a":1e999}'],
  ...[64, 65, 128, 129, 256, 257, 1025, 16_385].map((length) => `"${'x'.repeat(length)}"`),
  `${'['.repeat(5000)}${']'.repeat(5000)}`,
];
const HOLE = '<hole>';

/** Seeded damage to valid frames: mostly to one JSON value, since damaged bytes seldom get past the parser. */
export function corrupter(seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <T>(items: readonly T[]) => items[below(items.length)];

  function damageBytes(frame: Frame) {
    const bytes = Buffer.from(frame);
    if (below(4) === 0) return bytes.subarray(0, below(bytes.length));
    for (let count = 1 + below(3); count > 0; count--) bytes[below(bytes.length)] ^= 1 << below(8);
    return bytes;
  }

  function damageValue(frame: string) {
    const root = [JSON.parse(frame)];
    const slots: [Record<string, unknown>, string][] = [];
    const visit = (parent: object) => {
      for (const [key, value] of Object.entries(parent)) {
        slots.push([parent as Record<string, unknown>, key]);
        if (typeof value === 'object' && value) visit(value);
      }
    };
    visit(root);
    const [parent, key] = pick(slots);
    const [donor, donorKey] = pick(slots);
    const replacement = below(5) === 0 ? JSON.stringify(donor[donorKey]) : pick(ODD_VALUES);
    parent[key] = below(8) === 0 ? undefined : HOLE;
    return (JSON.stringify(root[0]) ?? '').replace(`"${HOLE}"`, () => replacement);
  }

  function corrupt(frame: Frame): Frame {
    if (typeof frame !== 'string') return below(10) === 0 ? damageBytes(frame).toString() : damageBytes(frame);
    const choice = below(20);
    return choice === 0 ? damageBytes(frame) : choice < 5 ? damageBytes(frame).toString() : damageValue(frame);
  }

  return { below, pick, corrupt };
}
