/** Returns numbers in [0, 1). */
export type Random = () => number;

/** A generator of its own for each label, so that traffic on one route does not change the dice of another. */
export function seededRandom(seed: number, label: string): Random {
  let state = 0x811c9dc5;
  for (const character of `${seed}/${label}`) state = Math.imul(state ^ character.charCodeAt(0), 0x01000193);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}
