import { CRATE_COUNT, type Snapshot } from './game.ts';

/** Growth below this is the engine's own: compiled code, and tables that have yet to reach their limits. */
const MEMORY_ALLOWANCE_BYTES = 3_000_000;

/** The first way in which quiet members fail to make one room with one world, if there is one. */
export function findDisagreement(members: readonly Snapshot[]): string | undefined {
  const host = members.find(({ id, hostId }) => id === hostId);
  if (!host) return 'nobody hosts';
  const ids = members.map(({ id }) => id).sort();
  if (`${host.players.toSorted()}` !== `${ids}`) return `the host lists ${host.players}, but ${ids} are there`;
  const ownersOf = (type: string): string[] =>
    host.world.flatMap((entity) => (entity.startsWith(type) ? [entity.split(' ')[2]] : [])).sort();
  if (ownersOf('Crate').length !== CRATE_COUNT) return `${ownersOf('Crate').length} crates are left of ${CRATE_COUNT}`;
  if (ownersOf('').some((owner) => !ids.includes(owner))) return `entities belong to ${[...new Set(ownersOf(''))]}`;
  for (const type of ['Avatar', 'Ship']) {
    if (`${ownersOf(type)}` !== `${ids}`) return `${type}s belong to ${ownersOf(type)}, but ${ids} are there`;
  }

  for (const { id, status, hostId, players, world, totals, pendingCalls } of members) {
    if (status !== 'connected' || hostId !== host.id) return `${id} is ${status} to ${hostId}, but ${host.id} hosts`;
    if (`${players}` !== `${host.players}`) return `${id} lists ${players}, and the host ${host.players}`;
    if (pendingCalls > 0) return `${id} has ${pendingCalls} calls that never settled`;
    const extra = world.filter((entity) => !host.world.includes(entity));
    const missing = host.world.filter((entity) => !world.includes(entity));
    if (extra.length + missing.length > 0) return `${id} has [${extra}] where the host has [${missing}]`;
    for (const [remote, { sent }] of Object.entries(totals)) {
      const received = members.find((member) => member.id === remote)?.totals[id]?.received ?? [0, 0, 0];
      if (`${sent}` !== `${received}`) return `${id} sent ${sent} reliable messages, and ${remote} got ${received}`;
    }
  }
  return undefined;
}

/** The memory in use at the end of a round, and how many members were in the room. */
export interface MemorySample {
  members: number;
  bytes: number;
}

/**
 * Compares the last third of a run's memory with the middle third. Memory follows the size of the crowd, so only equal
 * crowds are compared, each at its least to leave out passing peaks. Returns the median, or nothing with no such pair.
 */
function measureGrowthBytes(samples: readonly MemorySample[]): number | undefined {
  const third = Math.floor(samples.length / 3);
  const [middle, last] = [2, 1].map((back) => samples.slice(samples.length - back * third).slice(0, third));
  const leastBytes = (part: readonly MemorySample[], crowd: number): number =>
    Math.min(...part.filter(({ members }) => members === crowd).map(({ bytes }) => bytes));
  const growthsBytes = [...new Set(last.map(({ members }) => members))]
    .map((crowd) => leastBytes(last, crowd) - leastBytes(middle, crowd))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return growthsBytes[growthsBytes.length >> 1];
}

/** Says how memory fared over a run. Throws if it grew by more than the allowance. */
export function judgeMemory(samples: readonly MemorySample[]): string {
  const growthBytes = measureGrowthBytes(samples);
  if (growthBytes === undefined) return 'too short to judge memory';
  const verdict = `memory changed by ${(growthBytes / 1e6).toFixed(1)} MB`;
  if (growthBytes > MEMORY_ALLOWANCE_BYTES) throw new Error(verdict);
  return verdict;
}
