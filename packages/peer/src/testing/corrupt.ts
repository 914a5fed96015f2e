/** How many inputs each fuzz test takes. */
export const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 4000);

/** Returns whole numbers under `bound`. */
export type Dice = (bound: number) => number;

export function seededDice(seed: number): Dice {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** A damaged copy: bits flipped, bytes forced to extremes, cut, spliced or padded. Headers get most of the damage. */
export function corrupt(original: Uint8Array, dice: Dice) {
  let data = Uint8Array.from(original);
  for (let count = 1 + dice(3); count > 0; count--) {
    const at = dice(dice(3) ? Math.min(24, data.length) : data.length);
    const how = dice(8);
    if (how < 3) data[at] ^= 1 << dice(8);
    else if (how === 3) data.fill(dice(2) * 255, at, at + 1 + dice(8));
    else if (how === 4) data[at] = dice(256);
    else if (how === 5) data = data.slice(0, at);
    else if (how === 6) data.copyWithin(at, dice(data.length));
    else {
      const longer = new Uint8Array(data.length + dice(dice(50) ? 16 : 70_000)).fill(dice(256));
      longer.set(data);
      data = longer;
    }
  }
  return data;
}
