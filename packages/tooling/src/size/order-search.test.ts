import { expect, test } from 'vitest';
import { searchOrder } from './order-search.ts';

test('the search finds the entries that help, in their order, and drops the rest', async () => {
  let state = 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const bytesOf = async (order: readonly string[]) =>
    (order.includes('a') ? 0 : 20) + (order.indexOf('c') === 0 ? 0 : 20) + (order.includes('d') ? 20 : 0);
  const modules = ['a', 'b', 'c', 'd'];
  expect(await searchOrder({ start: ['d', 'b'], modules, tries: 300, random, bytesOf })).toEqual(['c', 'a']);
});
