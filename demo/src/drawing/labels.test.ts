import { expect, it } from 'vitest';
import { placeClear } from './labels.ts';

function heightsOf(boxes) {
  const taken = [];
  for (const box of boxes) taken.push(placeClear(box, taken, 12, 300));
  return taken.map(({ y }) => y);
}

it('leaves labels that do not touch where they are', () => {
  expect(heightsOf([20, 60, 100].map((x) => ({ x, y: 100, width: 40 })))).toEqual([100, 100, 100]);
});

it('stacks the labels of a crowd upwards', () => {
  expect(heightsOf([0, 10, 20].map((x) => ({ x, y: 100, width: 40 })))).toEqual([100, 88, 76]);
});

it('stacks them downwards at the top of the screen', () => {
  expect(heightsOf([0, 10, 20].map((x) => ({ x, y: -5, width: 40 })))).toEqual([6, 18, 30]);
});

it('keeps a long name on the screen at either wall', () => {
  expect([10, 150, 290].map((x) => placeClear({ x, y: 100, width: 120 }, [], 12, 300).x)).toEqual([60, 150, 240]);
});
