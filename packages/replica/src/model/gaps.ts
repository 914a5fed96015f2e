import type { Absent } from '../fields/cells.ts';

/** A place that holds null, because the entity that it refers to is not here. */
export interface Gap {
  readonly holder: object;
  readonly key: unknown;
  readonly target: Absent;
  /** The target is here, and of the wrong type. */
  readonly isMisfit: boolean;
  /** If `holder` is an array, its length when last seen. Once it is shorter, there is no telling which null is which. */
  length: number;
}

/** Gaps belong to the object that holds them, since a game may move or share it between fields and entities. */
const gapsByHolder = /* @__PURE__ */ new WeakMap<object, Map<unknown, Gap>>();

const lengthOf = (holder: object): number => (Array.isArray(holder) ? holder.length : 0);

/** Undefined if a getter of the game's throws, which quantising the field reports. */
export function read(holder: object, key: unknown): unknown {
  try {
    return holder instanceof Map ? holder.get(key) : Reflect.get(holder, key as PropertyKey);
  } catch {
    return undefined;
  }
}

/** False if the game has frozen `holder`. */
export function write(holder: object, key: unknown, value: unknown): boolean {
  return holder instanceof Map ? !!holder.set(key, value) : Reflect.set(holder, key as PropertyKey, value);
}

export function gapsIn(holder: object): Map<unknown, Gap> | undefined {
  return gapsByHolder.get(holder);
}

export function addGap(holder: object, key: unknown, target: Absent, isMisfit: boolean): void {
  gapsByHolder.set(
    holder,
    (gapsIn(holder) ?? new Map()).set(key, { holder, key, target, isMisfit, length: lengthOf(holder) }),
  );
}

/** Gives `copy` the gaps of the object that it was made from, and returns it. */
export function copyGaps<T extends object>(original: object, copy: T): T {
  for (const { key, target, isMisfit, length } of gapsIn(original)?.values() ?? []) {
    if (lengthOf(original) >= length) addGap(copy, key, target, isMisfit);
  }
  return copy;
}

/** Puts a gap's target in its place. If the game has changed that place, it forgets the gap and returns false. */
export function fillGap(gap: Gap): boolean {
  const { holder, key, target, length } = gap;
  const value = read(holder, key);
  gap.length = lengthOf(holder);
  if ((value === null || value === target) && gap.length >= length && write(holder, key, target)) return true;
  gapsIn(holder)?.delete(key);
  return false;
}
