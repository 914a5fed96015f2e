import type { Row, SuiteResult } from './results.ts';

type ComparisonRow = Extract<Row, { kind: 'comparison' }>;

const WIDTH = 960;
const ROW_HEIGHT = 22;
const TOP = 44;
const LABELS_END_X = 500;
/** Where a bar starts: level with the peer. */
const LEVEL_X = 660;
const PIXELS_PER_DOUBLING = 52;
const MET = '#2a9d68';
const MISSED = '#d1495b';

/** A logarithmic scale, so that twice as good and twice as bad are equally long. */
function toX(timesBetter: number): number {
  const x = LEVEL_X + PIXELS_PER_DOUBLING * Math.log2(timesBetter);
  return Math.round(Math.max(LABELS_END_X + 50, Math.min(WIDTH - 60, x)));
}

function text(x: number, y: number, anchor: string, content: string): string {
  const escaped = content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}

function drawRow({ name, peer, timesBetter, atLeast, met }: ComparisonRow, index: number): string {
  const y = TOP + index * ROW_HEIGHT;
  const endX = toX(timesBetter);
  const targetX = atLeast === undefined ? LEVEL_X : toX(atLeast);
  const size = `x="${Math.min(endX, LEVEL_X)}" y="${y}" width="${Math.abs(endX - LEVEL_X)}" height="14"`;
  return [
    text(LABELS_END_X, y + 12, 'end', `${name}, against ${peer}`),
    `<rect ${size} fill="${met ? MET : MISSED}"/>`,
    atLeast === undefined ? '' : `<path d="M${targetX} ${y - 2}v18" stroke="#111" stroke-width="2"/>`,
    text(Math.max(endX, targetX, LEVEL_X) + 6, y + 12, 'start', `${Number(timesBetter.toPrecision(2))}×`),
  ].join('');
}

/** An SVG bar chart of every comparison that has a target. */
export function drawChart(results: readonly SuiteResult[]): string {
  const rows = results
    .flatMap((result) => result.rows)
    .filter((row): row is ComparisonRow => row.kind === 'comparison' && row.met !== undefined && row.timesBetter > 0);
  const height = TOP + rows.length * ROW_HEIGHT + 12;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    '<title>rallynet beside its peers</title>',
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    text(
      WIDTH / 2,
      22,
      'middle',
      'Times better than the peer, on a log scale. Green met its target, and red missed it. A black mark is a target ratio.',
    ),
    ...rows.map(drawRow),
    `<path d="M${LEVEL_X} ${TOP - 6}V${height - 10}" stroke="#888"/>`,
    '</svg>\n',
  ].join('\n');
}
