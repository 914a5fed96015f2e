// An epoch's low 16 bits count an entity's changes of owner. The 15 above count the entities that have had its id, and
// are its life. Both wrap.
const LIFE_SHIFT = 16;
const HANDOVER_MASK = 0xffff;
const MAX_EPOCH = 0x7fffffff;

/** The epoch after a change of owner. */
export function nextEpoch(epoch: number): number {
  return (epoch & ~HANDOVER_MASK) | ((epoch + 1) & HANDOVER_MASK);
}

/** The first epoch of the next entity with the same id. */
export function nextLife(epoch: number): number {
  return ((epoch | HANDOVER_MASK) + 1) & MAX_EPOCH;
}

/** Whether one epoch came before another of the same life. */
export function isEarlier(epoch: number, than: number): boolean {
  return (epoch - than) << LIFE_SHIFT < 0;
}

/** Whether two epochs belong to different entities. */
export function livesDiffer(a: number, b: number): boolean {
  return (a ^ b) > HANDOVER_MASK;
}

/** Whether `epoch` belongs to an earlier entity than `than` does. */
export function isFormerLife(epoch: number, than: number): boolean {
  return ((epoch | HANDOVER_MASK) - (than | HANDOVER_MASK)) << 1 < 0;
}
