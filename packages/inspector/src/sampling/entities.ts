import type { Replica, ReplicaManager } from '@rallynet/replica';

/** Keeps the overlay cheap in a large world. The filter reaches the rest. */
export const MAX_ENTITY_ROWS = 50;

export interface EntityRow {
  type: string;
  networkId: number;
  owner: string;
}

function typeNameOf(entity: Replica): string {
  const { typeName, name } = entity.constructor as { typeName?: string; name: string };
  return typeName ?? name;
}

/**
 * The first entities whose type, id or owner contains each word of `filter`, and how many do in all. Rare types come
 * first, so that the players are not buried under a crowd.
 */
export function listEntities(
  replicas: ReplicaManager,
  filter: string,
  describeOwner: (id: string) => string,
): { rows: EntityRow[]; matches: number } {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const byType = new Map<string, EntityRow[]>();
  for (const entity of replicas.all()) {
    const row = { type: typeNameOf(entity), networkId: entity.networkId, owner: describeOwner(entity.owner) };
    if (!words.every((word) => `${row.type} ${row.networkId} ${row.owner}`.toLowerCase().includes(word))) continue;
    if (!byType.get(row.type)?.push(row)) byType.set(row.type, [row]);
  }
  const rows = [...byType.values()].sort((a, b) => a.length - b.length).flat();
  return { rows: rows.slice(0, MAX_ENTITY_ROWS), matches: rows.length };
}
