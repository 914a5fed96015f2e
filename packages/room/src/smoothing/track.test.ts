import { expect, test } from 'vitest';
import { field } from '../index.ts';
import { MAX_SAMPLES, Track } from './track.ts';

test('states that playback never reaches are kept only up to a limit', () => {
  const track = new Track({ x: field.int() }, 'sender', { state: { x: 0 }, teleports: 0 }, {});
  const add = (x: number) => track.add({ timeMs: 1e9 + x, state: { x }, teleports: 0, settled: true }, -Infinity, 0);
  for (let x = 1; x < MAX_SAMPLES; x++) add(x);
  expect(track.read(0, {}).x).toBe(0);
  add(MAX_SAMPLES);
  expect(track.read(0, {}).x).toBe(1);
});
