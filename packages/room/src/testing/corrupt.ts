export const FUZZ_RUNS = Number(process.env.FUZZ_RUNS ?? 1000);
export const FUZZ_TIMEOUT_MS = 120_000 + 5 * FUZZ_RUNS;

/** Makes a seeded function that returns a damaged copy of its input. */
export function corrupter() {
  let state = 0x9e3779b9;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % Math.max(1, limit);
  };
  return (original: Uint8Array) => {
    const bytes = [...original];
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const at = below(bytes.length);
      const kind = below(8);
      if (kind < 4) bytes[at] ^= 1 << below(8);
      else if (kind === 4) bytes[at] = below(256);
      else if (kind === 5) bytes.fill(255, at, at + below(9));
      else if (kind === 6) bytes.splice(at, below(bytes.length));
      else bytes.splice(at, 0, ...bytes.slice(below(bytes.length)).slice(0, 16));
    }
    return Uint8Array.from(bytes);
  };
}
