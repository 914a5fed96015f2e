import { expect, it } from 'vitest';
import { placeClear } from './labels.ts';

function heightsOf(boxes) {
  const taken = [];
  for (const box of boxes) taken.push(placeClear(box, taken, 12));
  return taken.map(({ y }) => y);
}

it('leaves labels that do not touch where they are', () => {
  expect(heightsOf([0, 40, 80].map((x) => ({ x, y: 100, width: 40 })))).toEqual([100, 100, 100]);
});

it('stacks the labels of a crowd upwards', () => {
  expect(heightsOf([0, 10, 20].map((x) => ({ x, y: 100, width: 40 })))).toEqual([100, 88, 76]);
});

it('stacks them downwards at the top of the screen', () => {
  expect(heightsOf([0, 10, 20].map((x) => ({ x, y: -5, width: 40 })))).toEqual([6, 18, 30]);
});
