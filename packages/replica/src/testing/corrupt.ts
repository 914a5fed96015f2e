/** How many inputs each fuzz test takes. */
export const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 5000);

/** A damaged copy: cut short, doubled, filled to its end, or with bits flipped. */
export function corrupt(data: Uint8Array, random: () => number): Uint8Array {
  const below = (limit: number) => Math.floor(random() * limit);
  const way = below(8);
  if (way === 0) return data.slice(0, below(data.length));
  const copy = Uint8Array.from(way === 1 ? [...data, ...data] : data);
  if (way === 2) return copy.fill(below(2) * 255, below(copy.length));
  for (let flips = 1 + below(3); flips > 0; flips--) copy[below(copy.length)] ^= 1 << below(8);
  return copy;
}
