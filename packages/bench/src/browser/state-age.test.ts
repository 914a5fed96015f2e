import { expect, it } from 'vitest';
import { stateAgesMs } from './state-age.ts';

// Units 0 and 1 run; unit 2 stands still.
const frames = [0, 1, 2, 3].map((tick) => new Map([0, 1, 2].map((id) => [id, [id === 2 ? 9 : tick, id]])));
const playedAtMs = [0, 50, 100, 150];

it('dates each moving unit by the frame that it shows', () => {
  expect(stateAgesMs(frames, playedAtMs, 120, [2.004, 0, 0, 1, 9, 2])).toEqual([20, 120]);
});

it('refuses a position that the host has not played', () => {
  expect(() => stateAgesMs(frames, playedAtMs, 120, [3, 0, 0, 1, 9, 2])).toThrow('never been');
});
