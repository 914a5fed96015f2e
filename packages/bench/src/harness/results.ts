import type { Comparison, Figure } from './suite.ts';

/** One line of results. `met` is absent where there is no target. */
export type Row =
  | (Comparison & { kind: 'comparison'; timesBetter: number; met?: boolean })
  | (Figure & { kind: 'figure'; met?: boolean })
  | { kind: 'note'; text: string };

/** All that one suite reported. */
export interface SuiteResult {
  name: string;
  description?: string;
  /** What the machine lacks, if the suite did not run. */
  skipped?: string;
  /** Why the suite stopped early, if it did. */
  failed?: string;
  rows: Row[];
}

/** What a suite's process tells the runner. */
export type SuiteMessage = { row: Row } | Pick<SuiteResult, 'description' | 'skipped'>;

/** Works out the ratio, and whether it meets the target. A measurement that is not a number never does. */
export function judgeComparison(comparison: Comparison): Row {
  const { ours, theirs, better, atLeast, atMost } = comparison;
  const ratio = better === 'higher' ? ours / theirs : theirs / ours;
  const timesBetter = ours === theirs ? 1 : ratio;
  const hasTarget = atLeast !== undefined || atMost !== undefined;
  const met = hasTarget ? timesBetter >= (atLeast ?? 0) && ours <= (atMost ?? Infinity) : undefined;
  return { kind: 'comparison', ...comparison, timesBetter, met };
}

/** Works out whether a figure meets its target. */
export function judgeFigure(figure: Figure): Row {
  const { value, atMost, atLeast } = figure;
  const hasTarget = atMost !== undefined || atLeast !== undefined;
  const met = hasTarget ? value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity) : undefined;
  return { kind: 'figure', ...figure, met };
}

/** Whether a row has a target and falls short of it. */
export function isMissed(row: Row): boolean {
  return row.kind !== 'note' && row.met === false;
}

function formatNumber(value: number): string {
  return value.toLocaleString('en-US', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

/** A row as a line of text. */
export function formatRow(row: Row): string {
  if (row.kind === 'note') return `  ${row.text}`;
  const amount = (value: number): string => `${formatNumber(value)} ${row.unit}`.trim();
  const parts = [`  ${row.name.padEnd(58)}`, amount(row.kind === 'figure' ? row.value : row.ours).padEnd(14)];
  const targets: string[] = [];
  if (row.kind === 'comparison') {
    const { timesBetter } = row;
    const factor = Math.max(timesBetter, 1 / timesBetter);
    const ratio = `${factor < Infinity ? `${formatNumber(factor)}× ` : ''}${timesBetter > 1 ? 'better' : 'worse'}`;
    parts.push(`${timesBetter === 1 ? 'level with' : `${ratio} than`} ${row.peer} (${amount(row.theirs)})`);
    if (row.atLeast !== undefined) targets.push(`≥ ${row.atLeast}×`);
  } else if (row.atLeast !== undefined) targets.push(`≥ ${amount(row.atLeast)}`);
  if (row.atMost !== undefined) targets.push(`≤ ${amount(row.atMost)}`);
  if (targets.length) parts.push(`[target ${targets.join(', ')}: ${row.met ? 'met' : 'MISSED'}]`);
  return parts.join(' ').trimEnd();
}
