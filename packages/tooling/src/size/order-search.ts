/** A list that is one entry longer must save this much, so that entries which do nothing drop out. */
const BYTES_PER_ENTRY = 2;
/** At first, a step that costs this many bytes is often taken, to get out of a dip. By the end none is. */
const STARTING_SLACK_BYTES = 4;

function vary(order: readonly string[], modules: readonly string[], random: () => number): string[] {
  const below = (limit: number): number => Math.floor(random() * limit);
  const varied = [...order];
  const kind = below(10);
  if (kind < 6) varied.splice(below(order.length + 1), kind < 4 ? 0 : 1, modules[below(modules.length)]);
  else {
    const taken = varied.splice(below(order.length), kind < 9 ? 1 + below(2) : 1);
    if (kind < 9) varied.splice(below(varied.length + 1), 0, ...taken);
  }
  return [...new Set(varied)];
}

/** Anneals a list of `modules`, from `start`. Resolves with the best one seen. */
export async function searchOrder(options: {
  start: readonly string[];
  modules: readonly string[];
  tries: number;
  random(): number;
  bytesOf(order: readonly string[]): Promise<number>;
}): Promise<readonly string[]> {
  const { start, modules, tries, random, bytesOf } = options;
  const rate = async (order: readonly string[]): Promise<{ order: readonly string[]; cost: number }> => ({
    order,
    cost: (await bytesOf(order)) + BYTES_PER_ENTRY * order.length,
  });
  let current = await rate(start);
  let best = current;
  for (let left = tries; left > 0; left--) {
    const next = await rate(vary(current.order, modules, random));
    if (next.cost <= current.cost - ((STARTING_SLACK_BYTES * left) / tries) * Math.log(1 - random())) current = next;
    if (next.cost < best.cost) best = next;
  }
  return best.order;
}
