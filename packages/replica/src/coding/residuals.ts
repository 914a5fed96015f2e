import { verify } from '../errors.ts';
import { MAX_LANES } from '../limits.ts';
import { type Coder, type Model, RANGE_FLOOR } from './coder.ts';
import { LANE_CONTEXTS, LANE_TABLES, MODELLED_LANES, TABLES, WIDE } from './contexts.ts';
import { FIRST_SIZE, GUESS_SHIFT, GUESSES_PER_ENTRY, SIZE_BIAS, TABLE_BITS, WIDE_SIZE } from './tables.ts';

// These loops hold the coder's state in locals, and mask their indices so that the engine can leave checks out.

/** Two bits for each symbol, from the lowest, that choose among the next residual's four tables. */
const SIZES_BEFORE = 0b11_11_11_11_11_11_10_10_01_01_01_01_01_01_00;

/** Room for an entry of the largest type. */
export const QUEUE_WORDS: number = 2 * (MAX_LANES + 2);

/**
 * Residuals about to be written, two words each: where its group of four tables starts, and its value. All coders share
 * it, as the engine reads a module's private constant in half the instructions. So no callback may run while it holds any.
 */
const QUEUE = /* @__PURE__ */ new Int32Array(QUEUE_WORDS);

/** For each part of each table, the symbol that was found there last. It only saves a search. */
const GUESSES = /* @__PURE__ */ new Uint8Array(GUESSES_PER_ENTRY * (LANE_TABLES + MODELLED_LANES * LANE_CONTEXTS));

/** Writes the queue from `from` to `end`. It stops at a wide residual, once its symbol is written, and says where. */
function writeNarrow(coder: Coder, from: number, end: number): number {
  const queue = QUEUE;
  const { tables } = coder;
  let position = coder.position | 0;
  let range = coder.range | 0;
  let before = coder.before | 0;
  let at = from & 0xfffff;
  for (end |= 0; at < end; at = (at + 2) & 0xfffff) {
    const residual = queue[at + 1];
    let symbol = (residual << 1) ^ (residual >> 31);
    if (symbol >>> 0 >= FIRST_SIZE) symbol = Math.min(WIDE_SIZE, SIZE_BIAS + 32 - Math.clz32(Math.abs(residual)));
    const context = (queue[at] + before + symbol) & 0xffff;
    const step = range >> TABLE_BITS;
    const low = tables[context];
    position = (position + Math.imul(step, low)) | 0;
    range = Math.imul(step, tables[context + 1] - low);
    if (coder.learns === true) coder.counts[context]++;
    before = ((SIZES_BEFORE >> (symbol << 1)) & 3) << 4;
    for (; range < RANGE_FLOOR; range <<= 8) position = coder.push(position);
    if (symbol < FIRST_SIZE) continue;
    if (symbol === WIDE_SIZE) break;
    // The same bits as `Coder.sized` writes.
    const sign = residual >> 31;
    range >>= symbol - SIZE_BIAS;
    position =
      (position + Math.imul(range, ((residual ^ sign) - sign) ^ ((~sign & 1) << (symbol - SIZE_BIAS - 1)))) | 0;
    for (; range < RANGE_FLOOR; range <<= 8) position = coder.push(position);
  }
  coder.position = position;
  coder.range = range;
  coder.before = before;
  return at;
}

/** Codes the rest of a residual whose symbol gave only the least that its size can be. */
function codeWide(coder: Coder, group: number, residual: number): number {
  const least = WIDE_SIZE - SIZE_BIAS;
  const extra = 32 - least - Math.clz32(Math.abs(residual));
  return coder.sized(least + coder.run(WIDE + (((group - LANE_TABLES) >> 9) & 7) * 16, extra, 32 - least), residual);
}

/** Writes the first `words` of the queue. */
export function writeQueue(coder: Coder, words: number): void {
  for (let at = writeNarrow(coder, 0, words); at < words; at = writeNarrow(coder, at + 2, words)) {
    codeWide(coder, QUEUE[at], QUEUE[at + 1]);
  }
}

/** Queues a residual at `at`, to be written by the group of tables at `group`. */
export function queueResidual(at: number, group: number, residual: number): void {
  const queue = QUEUE;
  queue[at] = group;
  queue[at + 1] = residual;
}

/** Queues the number that starts an entry at `at`. It goes as the residual that is `step`th in 0, −1, 1, −2 and so on. */
export function queueStep(at: number, step: number): void {
  queueResidual(at, TABLES, (step >> 1) ^ ((step << 31) >> 31));
}

/** Reads the number that starts an entry. */
export function readStep(coder: Coder): number {
  const residual = readResidual(coder, TABLES);
  return (residual << 1) ^ (residual >> 31);
}

/** Reads one residual, by the group of tables at `group`. */
export function readResidual(coder: Coder, group: number): number {
  const guesses = GUESSES;
  const { tables, position } = coder;
  const table = (group + coder.before) & 0xffff;
  const step = coder.range >> TABLE_BITS;
  const target = (position / step) | 0;
  const guess = table * GUESSES_PER_ENTRY + ((target >> GUESS_SHIFT) & 63);
  let symbol = guesses[guess];
  let low = tables[table + symbol];
  let high = tables[table + symbol + 1];
  if (target < low || target >= high) {
    guesses[guess] = symbol = findSymbol(tables, table, target);
    low = tables[table + symbol];
    high = tables[table + symbol + 1];
  }
  if (coder.learns === true) coder.counts[table + symbol]++;
  coder.before = ((SIZES_BEFORE >> (symbol << 1)) & 3) << 4;
  coder.position = (position - Math.imul(step, low)) | 0;
  coder.range = Math.imul(step, high - low);
  if (coder.range < RANGE_FLOOR) coder.refill();
  return symbol < FIRST_SIZE ? (symbol >> 1) ^ ((symbol << 31) >> 31) : readLarge(coder, group, symbol);
}

function findSymbol(tables: Model, table: number, target: number): number {
  verify(target >> TABLE_BITS === 0);
  let symbol = 0;
  while (tables[table + symbol + 1] <= target) symbol++;
  return symbol;
}

function readLarge(coder: Coder, group: number, symbol: number): number {
  return symbol === WIDE_SIZE ? codeWide(coder, group, 0) : coder.sized(symbol - SIZE_BIAS, 0);
}
