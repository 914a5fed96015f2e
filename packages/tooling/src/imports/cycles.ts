import type { ImportGraph } from './graph.ts';

/** Describes a cycle for each import that closes one. Types may name each other, since nothing of them runs. */
export function findCycles(graph: ImportGraph): string[] {
  const cycles = new Set<string>();
  const finished = new Set<string>();
  const trail: string[] = [];
  const visit = (path: string): void => {
    if (finished.has(path)) return;
    if (trail.includes(path)) {
      cycles.add(`import cycle: ${[...trail.slice(trail.indexOf(path)), path].join(' → ')}`);
      return;
    }
    trail.push(path);
    for (const { file, isTypeOnly } of graph.get(path) ?? []) if (file && !isTypeOnly) visit(file);
    trail.pop();
    finished.add(path);
  };
  for (const path of graph.keys()) visit(path);
  return [...cycles];
}
