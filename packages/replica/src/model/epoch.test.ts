import { expect, it } from 'vitest';
import { isEarlier, isFormerLife, livesDiffer, nextEpoch, nextLife } from './epoch.ts';

const edges = [0, 1, 0x7fff, 0x8000, 0xffff];
const epochs = [0, 1, 0x3fff, 0x4000, 0x7fff].flatMap((life) => edges.map((handovers) => life * 0x10000 + handovers));

it.each(epochs)('a change of owner after epoch %i is later, and in the same life', (epoch) => {
  const next = nextEpoch(epoch);
  expect([isEarlier(epoch, next), isEarlier(next, epoch)]).toEqual([true, false]);
  expect([livesDiffer(epoch, next), isFormerLife(epoch, next), isFormerLife(next, epoch)]).toEqual([
    false,
    false,
    false,
  ]);
});

it.each(epochs)('the life after epoch %i is later, and fits the wire', (epoch) => {
  const next = nextLife(epoch);
  expect([livesDiffer(epoch, next), isFormerLife(epoch, next), isFormerLife(next, epoch)]).toEqual([true, true, false]);
  expect([next % 0x10000, next >= 0 && next < 2 ** 31]).toEqual([0, true]);
});
