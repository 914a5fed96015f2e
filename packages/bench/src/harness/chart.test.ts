import { expect, test } from 'vitest';
import { drawChart } from './chart.ts';
import { judgeComparison } from './results.ts';

test('a chart has a bar for each comparison with a target, as long for a loss as for an equal win', () => {
  const compare = (name: string, ours: number, atLeast?: number) =>
    judgeComparison({ name, unit: 'ms', ours, peer: 'them', theirs: 4, atLeast });
  const svg = drawChart([
    { name: 'suite', rows: [compare('a <win>', 2, 1), compare('loss', 8, 1), compare('aside', 1)] },
  ]);
  const bars = [...svg.matchAll(/x="(\d+)" y="\d+" width="(\d+)" height="14" fill="(.+?)"/g)];
  const [win, loss] = bars.map(([, x, width, fill]) => ({ x: Number(x), width: Number(width), fill }));
  expect([bars.length, loss.width, loss.x + loss.width]).toEqual([2, win.width, win.x]);
  expect(win.fill).not.toBe(loss.fill);
  expect(svg).not.toContain('<win>');
});
