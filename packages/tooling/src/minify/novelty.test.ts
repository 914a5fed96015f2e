import { expect, test } from 'vitest';
import { Novelty } from './novelty.ts';

const symbolsOf = (text: string) => [...text].map((character) => character.charCodeAt(0));

test('a change that makes a repeat lowers the count, as if the text had started so', () => {
  const novelty = new Novelty(symbolsOf('this.a.send();this.b.send();'));
  const before = novelty.count;
  novelty.set(19, 'a'.charCodeAt(0));
  expect(novelty.count).toBeLessThan(before);
  expect(novelty.count).toBe(new Novelty(symbolsOf('this.a.send();this.a.send();')).count);
  novelty.set(19, 'b'.charCodeAt(0));
  expect(novelty.count).toBe(before);
});

test('a repeat that is too far away for gzip counts for nothing', () => {
  const countOf = (last: string) => new Novelty(symbolsOf(`this.a.send();${' '.repeat(100_000)}${last}`)).count;
  expect(countOf('this.a.send();')).toBe(countOf('this.b.send();'));
});
