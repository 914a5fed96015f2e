import { expect, test, vi } from 'vitest';
import { defineReplica, field, openReplay, record } from '../index.ts';
import { Party } from '../testing/party.ts';
import { ADA, Coin, heroFields } from './testing/sample-game.ts';

test('an entity at rest is not quantised again for each frame', async () => {
  const height = field.int();
  const Tree = defineReplica('Tree', { height });
  const party = new Party({}, { replicas: [Tree] });
  const room = await party.join('host');
  room.spawn(Tree);
  record(room);
  const quantize = vi.spyOn(height, '$quantize');
  await party.network.advance(1000);
  expect(quantize).not.toHaveBeenCalled();
});

// A bitstream type's value is never taken to be at rest, which would hide a miss in any other field.
const { badge, ...plainFields } = heroFields();
const { badge: _, ...plainValues } = ADA;
const Plain = defineReplica('Plain', plainFields);
const Badged = defineReplica('Badged', { badge });

test('each change in place to an entity at rest is recorded', async () => {
  const replicas = [Plain, Badged, Coin];
  const party = new Party({}, { replicas });
  const room = await party.join('host');
  room.replicas.on('warning', () => {});
  const unborn = new Coin();
  const hero = room.spawn(Plain, { ...plainValues, rival: unborn });
  const badged = room.spawn(Badged);
  const describe = (world: Pick<typeof room, 'all'>) => {
    const [{ rival, spin, ...rest }] = world.all(Plain);
    return structuredClone([rest, rival?.networkId || 0, Math.round(spin.x), world.all(Badged)[0].badge]);
  };
  await party.network.run(new Promise((resolve) => room.once('tick', resolve)));
  const recorder = record(room);
  await party.network.advance(25);
  const expected: unknown[] = [];
  for (const change of [
    () => hero.lives++,
    () => hero.at.z--,
    () => Object.assign(hero.spin, { x: 1, y: 0 }),
    () => hero.face[1]--,
    () => hero.stats.titles.pop(),
    () => hero.stats.titles.push('fast'),
    () => hero.stats.titles.reverse(),
    () => hero.bag.delete('rope'),
    () => hero.bag.set('string', { count: 0 }),
    () => [hero.bag.delete('string'), hero.bag.set('twine', { count: 0 })],
    () => hero.bag.set('twine', { count: 1 }),
    () => room.replicas.reference(unborn),
    () => badged.badge.rank++,
  ]) {
    change();
    expected.push(describe(room));
    await party.network.advance(100);
  }
  const replay = openReplay(recorder.stop(), { replicas });
  const played = expected.map((_, index) => {
    replay.seek(50 + index * 100);
    return describe(replay);
  });
  expect(played).toEqual(expected);
});

test('a reference is recorded once its id passes to an entity of the type that it takes', async () => {
  const Purse = defineReplica('Purse', { coin: field.ref(() => Coin) });
  const replicas = [Purse, Badged, Coin];
  const party = new Party({}, { replicas });
  const room = await party.join('host');
  const misfit = room.spawn(Badged, {}, { networkId: 7 });
  const purse = room.spawn(Purse, { coin: misfit as never });
  const recorder = record(room);
  await party.network.advance(100);
  room.despawn(misfit);
  purse.coin = room.spawn(Coin, {}, { networkId: 7 });
  await party.network.advance(100);
  const replay = openReplay(recorder.stop(), { replicas });
  replay.seek(Infinity);
  expect(replay.all(Purse)[0].coin).toBe(replay.all(Coin)[0]);
});

test.each([
  ['an array', field.array(field.int()), [1], 0, []],
  ['a map', field.map(field.int()), new Map([['a', 1]]), 0, new Map()],
  ['a struct', field.struct({ count: field.int() }), { count: 1 }, 0, { count: 0 }],
])('%s is recorded once it recovers from a value of the wrong kind', async (_, held, first, wrong, last) => {
  const Box = defineReplica('Box', { held });
  const party = new Party({}, { replicas: [Box] });
  const room = await party.join('host');
  room.replicas.on('warning', () => {});
  const box = room.spawn(Box, { held: first });
  const recorder = record(room);
  for (const value of [wrong, last]) {
    await party.network.advance(100);
    box.held = value;
  }
  await party.network.advance(100);
  const replay = openReplay(recorder.stop(), { replicas: [Box] });
  replay.seek(Infinity);
  expect(replay.all(Box)[0].held).toEqual(last);
});
