// A mistake in a game's own code is reported, and costs nothing but what it touches.
import { describe, expect, it, vi } from 'vitest';
import { defineReplica, field, interestGrid, type Replica } from '../index.ts';
import { copyOf, Player, star } from '../testing/party.ts';

const cause = new Error('oops');
const failFor = <T>(entity: Replica, answer: T): T => {
  if ((entity as { name?: string }).name === 'bad') throw cause;
  return answer;
};
const fields = { name: field.string(), x: field.float(), y: field.float() };

describe('a rule that throws', () => {
  const isOpen = (entity: Replica) => failFor(entity, (entity as { name?: string }).name !== 'secret');

  it.each([
    ['an interest function', isOpen],
    ["a grid's filter", interestGrid({ radius: 10, filter: isOpen })],
  ])('hides the entity for as long as it throws, if it is %s', async (_, interest) => {
    const Unit = defineReplica('Unit', fields, { interest });
    const { party, server, a } = await star({ replicas: [Unit] });
    a.spawn(Unit, { name: 'own' });
    const unit = server.spawn(Unit, { name: 'bad' });
    const seen: boolean[] = [];
    for (const name of ['bad', 'open', 'bad', 'secret', 'open']) {
      unit.name = name;
      await party.settle(300);
      seen.push(!!copyOf(a, unit));
    }
    expect(seen).toEqual([false, true, false, false, true]);
    expect([...new Set(party.trouble)]).toEqual(['callback-failed']);
    expect(server.problems[0].cause).toBe(cause);
  });

  it('changes nothing and is asked again, if it is a query of construction or destruction', async () => {
    class Queried extends Player {
      override queryConstruction() {
        return isOpen(this) ? 'send-construction' : 'no-action';
      }

      override queryDestruction() {
        return isOpen(this) ? 'no-action' : 'send-destruction';
      }
    }
    const { party, server, a } = await star({ replicas: [Queried] });
    const unit = server.spawn(Queried, { name: 'bad' });
    const seen: boolean[] = [];
    for (const name of ['bad', 'open', 'bad', 'secret']) {
      unit.name = name;
      await party.settle(300);
      seen.push(!!copyOf(a, unit));
    }
    expect(seen).toEqual([false, true, true, false]);
    expect(a.log).toHaveLength(2);
  });

  it.each(['queryConstruction', 'queryDestruction'])('is reported, if it is %s', async (query) => {
    const { party, server } = await star();
    const player = server.spawn(Player, { name: 'bad' });
    Object.assign(player, { [query]: () => failFor(player, 'no-action') });
    await party.settle(200);
    expect(server.problems[0]).toMatchObject({ code: 'callback-failed', cause });
  });

  it('starves no entity, if it is a priority', async () => {
    const Unit = defineReplica('Unit', fields, { priority: (unit) => failFor(unit, 1) });
    const { party, server, a } = await star({ replicas: [Unit], bytesPerSecond: 500 });
    const units = Array.from({ length: 200 }, (_, index) => server.spawn(Unit, { name: index % 2 ? 'bad' : 'good' }));
    await party.settle();
    for (const [index, unit] of units.entries()) unit.x = Math.sin(index);
    await party.settle(10_000);
    expect(a.all(Unit).map(({ x }) => x)).toEqual(units.map(({ x }) => Math.fround(x)));
    expect([...new Set(party.trouble)]).toEqual(['callback-failed']);
  });
});

it('a received value replaces one that the game has frozen', async () => {
  const Bag = defineReplica('Bag', { at: field.vector2(), items: field.array(field.int()) });
  const { party, server, a } = await star({ replicas: [Bag] });
  const bag = server.spawn(Bag, { items: [1] });
  await party.settle();
  const copy = copyOf(a, bag);
  for (const value of [copy.at, copy.items]) Object.freeze(value);
  Object.assign(bag, { at: { x: 3, y: 4 }, items: [1, 2] });
  await party.settle();
  expect({ ...copy }).toEqual({ at: { x: 3, y: 4 }, items: [1, 2] });
  expect(party.trouble).toEqual([]);
});

it('a spawn value of undefined leaves the default', async () => {
  const Unit = defineReplica('Unit', { health: field.int({ default: 9 }) });
  const { party, server } = await star({ replicas: [Unit] });
  const unit = server.spawn(Unit, { health: undefined });
  await party.settle();
  expect([unit.health, party.trouble]).toEqual([9, []]);
});

it('the console hears of an error that nobody listens for, and of a listener for errors that throws', async () => {
  const { party, server, a } = await star();
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const thrower = () => {
    throw cause;
  };
  server.removeAllListeners('error').once('tick', thrower);
  await party.settle();
  server.once('error', thrower).once('tick', thrower);
  const bot = server.spawn(Player);
  await party.settle();
  const errors = logged.mock.calls.flat();
  logged.mockRestore();
  expect(errors).toEqual([expect.objectContaining({ code: 'callback-failed', cause }), cause]);
  expect(copyOf(a, bot)).toBeDefined();
});
