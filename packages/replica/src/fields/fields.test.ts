import { f64, struct, utf8 } from '@rallynet/bitstream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { defineReplica, type Field, type Fields, field, type ReplicaRules, type ReplicaState } from '../index.ts';
import { copyOf, Player, seeded, star } from '../testing/party.ts';

/** An entity of a new type, owned by client `a`, and its copy at client `b`. */
async function pair<F extends Fields>(fields: F, rules: ReplicaRules = {}) {
  const Type = defineReplica('Thing', fields, rules);
  const game = await star({ replicas: [Type, Player] });
  const thing = game.a.spawn(Type);
  await game.party.settle();
  /** The bytes that `edit` costs its owner to send. */
  const costOf = async (edit: () => unknown) => {
    const before = game.a.getStatistics().Thing.bytesSent;
    edit();
    await game.party.settle(2000);
    return game.a.getStatistics().Thing.bytesSent - before;
  };
  return { ...game, Type, thing, copy: copyOf(game.b, thing), costOf };
}

describe('fields', () => {
  it('carry every kind of value', async () => {
    const { party, thing, copy } = await pair({
      float: field.float({ min: -1, max: 1, step: 0.1 }),
      free: field.float(),
      int: field.int({ min: 1e12, max: 1e12 + 2 ** 32 - 1 }),
      angle: field.angle({ bits: 2 }),
      on: field.boolean(),
      mode: field.enum(['idle', 'run']),
      text: field.string(),
      data: field.bytes(),
      flat: field.vector2({ min: 0, max: 100, step: 5 }),
      deep: field.vector3(),
      turn: field.quaternion(),
      nested: field.struct({ tags: field.array(field.array(field.string())), level: field.int() }),
      slots: field.map(field.vector2(), { key: field.int() }),
      exact: field.of(struct({ value: f64, unit: utf8 }), { default: { value: 1, unit: 'm' } }),
    });
    const values: ReplicaState<typeof thing> = {
      float: -0.3,
      free: -1.5e10 + 512,
      int: 1e12 + 2 ** 32 - 1,
      angle: 1.5 * Math.PI,
      on: true,
      mode: 'run',
      text: 'añ日😀\ud800\0',
      data: Uint8Array.of(0, 128, 255),
      flat: { x: 35, y: 100 },
      deep: { x: 0.5, y: -2, z: 2 ** 100 },
      turn: { x: 0, y: 1, z: 0, w: 0 },
      nested: { tags: [['a', ''], []], level: -(2 ** 31) },
      slots: new Map([[-7, { x: 1, y: 2 }]]),
      exact: { value: Math.PI, unit: 'rad' },
    };
    Object.assign(thing, values);
    await party.settle();
    const late = await party.join('late');
    const expected = { ...values, free: Math.fround(values.free) };
    expect({ ...copy }).toEqual(expected);
    expect({ ...copyOf(late, thing) }).toEqual(expected);
    expect(party.trouble).toEqual([]);
  });

  it('have no low cap on their number', async () => {
    const fields = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`f${index}`, field.int()]));
    const { thing, copy, costOf } = await pair(fields);
    expect(await costOf(() => (thing.f1999 = 1))).toBeLessThan(250);
    await costOf(() => Object.keys(fields).map((name, index) => Object.assign(thing, { [name]: index * 99_991 })));
    expect({ ...copy }).toEqual({ ...thing });
  });

  it('carry as many numbers as the limit allows, in motion too, and refuse one more', async () => {
    const fieldsOf = (length) =>
      Object.fromEntries(Array.from({ length }, (_, index) => [`f${index}`, field.boolean()]));
    expect(() => defineReplica('Over', fieldsOf(8193))).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
    const { party, server, a, Type, thing } = await pair({ ...fieldsOf(8191), count: field.int() });
    const things = [thing, server.spawn(Type), server.spawn(Type)];
    const move = (tick) => things.map((each) => Object.assign(each, { count: tick, [`f${tick}`]: true }));
    server.on('tick', move);
    await party.settle(1000);
    server.off('tick', move);
    await party.settle();
    expect(things.map((each) => ({ ...copyOf(a, each) }))).toEqual(things.map((each) => ({ ...each })));
  });

  it('start from their own copy of the default, and of the values given', async () => {
    const { a, Type, thing, copy } = await pair({
      items: field.array(field.int(), { default: [1] }),
      level: field.int({ min: 3, max: 9 }),
    });
    const items = [5];
    a.spawn(Type, { items }).items.push(6);
    thing.items.push(2);
    expect([items, a.spawn(Type).items, copy.items, copy.level]).toEqual([[5], [1], [1], 3]);
  });

  it('clamp, with one warning that names the field', async () => {
    const { party, a, thing, copy } = await pair({
      speed: field.float({ min: 0, max: 10, step: 0.5 }),
      name: field.string({ maxLength: 3 }),
      list: field.array(field.int(), { maxLength: 2 }),
    });
    Object.assign(thing, { speed: 10, name: 'abc', list: [1, 2] });
    await party.settle();
    expect(a.problems).toEqual([]);
    for (const [speed, expected] of [
      [11, 10],
      [-Infinity, 0],
    ]) {
      Object.assign(thing, { speed, name: 'abcd', list: [1, 2, 3] });
      await party.settle();
      expect({ ...copy }).toEqual({ speed: expected, name: 'abc', list: [1, 2] });
    }
    expect(a.problems.map(({ code, message }) => [code, message.split(' ')[0]])).toEqual(
      ['speed', 'name', 'list'].map((name) => ['value-clamped', `Thing.${name}`]),
    );
  });

  it('warn of bytes that are too long, or no bytes, when a spawn gives them too', async () => {
    const blob = () => field.bytes({ maxLength: 2 });
    const text = () => field.of(utf8, { default: '', maxLength: 4 });
    const { party, a, b, Type } = await pair({ long: blob(), wrong: blob(), custom: text(), unwritable: text() });
    const thing = a.spawn(Type, { long: Uint8Array.of(1, 2, 3), wrong: 'ab', custom: 'abcdef', unwritable: 5 });
    await party.settle();
    expect({ ...copyOf(b, thing) }).toMatchObject({ long: Uint8Array.of(1, 2), custom: '', unwritable: '' });
    expect(a.problems.map(({ code, message }) => `${code} ${message.split(' ')[0]}`)).toEqual([
      'value-clamped Thing.long',
      'value-invalid Thing.wrong',
      'value-invalid Thing.custom',
      'value-invalid Thing.unwritable',
    ]);
  });

  it('keep NaN and values of the wrong type from everyone, and go on', async () => {
    const fields = {
      x: field.float({ min: 0, max: 9, step: 1, default: 4 }),
      free: field.float(),
      angle: field.angle(),
      count: field.int(),
      mode: field.enum([1, 2]),
      text: field.string(),
      data: field.bytes(),
      at: field.vector2(),
      turn: field.quaternion(),
      list: field.array(field.float()),
      table: field.map(field.int()),
      target: field.ref(),
      exact: field.of(utf8, { default: '' }),
    };
    const { party, a, thing, copy } = await pair({ ...fields, good: field.int() });
    const before = structuredClone({ ...copy });
    for (const bad of [Number.NaN, undefined, { x: Number.NaN }, Symbol.iterator]) {
      for (const name in fields) Object.assign(thing, { [name]: bad });
      thing.good++;
      await party.settle();
      expect({ ...copy }).toEqual({ ...before, good: thing.good });
    }
    expect(party.trouble).toEqual(Object.keys(fields).map(() => 'value-invalid'));
    expect(a.problems[0].message).toContain('Thing.x');
  });

  it.each([
    ['out of range', field.int({ min: 0, max: 7 }), 7, 9, 'value-clamped'],
    ['a fraction', field.int(), 1, 1.2, 'value-clamped'],
    ['too long', field.string({ maxLength: 3 }), 'Ada', 'Adam', 'value-clamped'],
    ['of the wrong type', field.string(), '', 5, 'value-invalid'],
    ['not in its enum', field.enum(['red', 'blue']), 'red', 'green', 'value-invalid'],
  ])("leave out a map's entry whose key is %s, and spare the others", async (_, key, good, bad, warning) => {
    const { party, thing, copy } = await pair({ scores: field.map(field.int(), { key }) });
    thing.scores.set(good, 1).set(bad, 2);
    await party.settle();
    expect([[...copy.scores], thing.scores.size, party.trouble]).toEqual([[[good, 1]], 2, [warning]]);
    thing.scores.delete(good);
    await party.settle();
    expect(copy.scores.size).toBe(0);
  });

  it("keep the last good value of a map's key, not that of its position", async () => {
    const { party, thing, copy } = await pair({ places: field.map(field.vector2()) });
    thing.places.set('a', { x: 1, y: 1 }).set('b', { x: 2, y: 2 });
    await party.settle();
    thing.places.delete('a');
    thing.places.set('b', { x: Number.NaN, y: 3 }).set('c', { x: Number.NaN, y: 4 });
    await party.settle();
    expect(Object.fromEntries(copy.places)).toEqual({ b: { x: 2, y: 3 }, c: { x: 0, y: 4 } });
    expect(party.trouble).toEqual(['value-invalid']);
  });

  it('keep the last good value, and the tick, when reading one throws', async () => {
    const { party, thing, copy } = await pair({ turn: field.quaternion(), at: field.vector2(), good: field.int() });
    thing.turn.x = 1n;
    Object.defineProperty(thing.at, 'y', { get: () => Symbol.iterator + 1 });
    thing.at.x = thing.good = 1;
    await party.settle();
    expect({ ...copy }).toEqual({ turn: { x: 0, y: 0, z: 0, w: 1 }, at: { x: 1, y: 0 }, good: 1 });
    expect(party.trouble).toEqual(['value-invalid', 'value-invalid']);
  });

  it.each([Object.freeze, () => 5])('still arrive in a copy that the game has spoilt with %s', async (spoil) => {
    const { party, thing, copy } = await pair({
      at: field.vector2(),
      turn: field.quaternion(),
      bag: field.array(field.struct({ friend: field.ref() })),
    });
    for (const name in copy) copy[name] = spoil(copy[name]);
    Object.assign(thing, { at: { x: 1, y: 2 }, turn: { x: 1, y: 0, z: 0, w: 0 }, bag: [{ friend: thing }] });
    await party.settle();
    expect([copy.at, copy.turn, copy.bag[0].friend === copy]).toEqual([thing.at, thing.turn, true]);
    expect(party.trouble).toEqual(Array(3).fill('not-authority'));
  });

  it('can be sent once only', async () => {
    const { party, thing, copy, costOf, a, Type } = await pair({ seed: field.int({ once: true }), x: field.int() });
    expect(await costOf(() => (thing.seed = 5))).toBe(0);
    const second = a.spawn(Type);
    second.seed = 7;
    await party.settle();
    Object.assign(second, { seed: 8, x: 1 });
    await party.settle();
    expect([copy.seed, { ...copyOf(await party.join('late'), second) }]).toEqual([0, { seed: 7, x: 1 }]);
  });

  it('can be for the owner only, and follow a change of owner', async () => {
    const fields = {
      cards: field.array(field.int(), { ownerOnly: true }),
      gold: field.int({ ownerOnly: true }),
      x: field.int(),
    };
    const { party, server, b, thing, copy } = await pair(fields);
    const bytesBefore = b.getStatistics().Thing.bytesReceived;
    Object.assign(thing, { cards: [1], gold: 9 });
    await party.settle();
    expect(b.getStatistics().Thing.bytesReceived).toBe(bytesBefore);
    thing.x = 1;
    await party.settle();
    const [all, open] = [
      { cards: [1], gold: 9, x: 1 },
      { cards: [], gold: 0, x: 1 },
    ];
    expect([{ ...copyOf(server, thing) }, { ...copy }]).toEqual([all, open]);
    server.setOwner(copyOf(server, thing), 'b');
    await party.settle();
    expect([{ ...thing }, { ...copy }]).toEqual([open, all]);
  });

  it('keep an owner-only string out of an update to an open one on either side of it', async () => {
    const { party, server, thing, copy } = await pair({
      before: field.string(),
      secret: field.string({ ownerOnly: true }),
      after: field.string(),
    });
    const all = { before: 'a', secret: 'b', after: 'c' };
    Object.assign(thing, all);
    await party.settle();
    expect([{ ...copyOf(server, thing) }, { ...copy }]).toEqual([all, { ...all, secret: '' }]);
  });

  it("keep each entity's own string that is sent once, while another string changes", async () => {
    const { party, a, b, Type } = await pair({ name: field.string({ once: true }), mood: field.string() });
    const things = ['first', 'second'].map((name) => a.spawn(Type, { name }));
    await party.settle();
    for (const thing of things) thing.mood = 'glad';
    await party.settle();
    expect(things.map((thing) => ({ ...copyOf(b, thing) }))).toEqual(things.map((thing) => ({ ...thing })));
  });

  it('are relayed beside an owner-only one, in a type of numbers alone', async () => {
    const { party, thing, copy } = await pair({ gold: field.int({ ownerOnly: true }), x: field.int() });
    Object.assign(thing, { gold: 9, x: 1 });
    await party.settle();
    expect({ ...copy }).toEqual({ gold: 0, x: 1 });
  });

  it('report changes with their types, on the authority too', async () => {
    const { party, thing, copy } = await pair({
      health: field.int(),
      at: field.vector2(),
      bag: field.array(field.int()),
    });
    const changes: unknown[] = [];
    const stop = copy.onChange('health', (value, previous) => changes.push(value - previous));
    thing.onChange('bag', (value, previous) => changes.push([[...value], previous]));
    copy.onChange('at', (value, previous) => changes.push([value.x, previous.x]));
    thing.health = 5;
    thing.at.x = 2;
    thing.bag.push(1);
    await party.settle();
    stop();
    thing.health = 6;
    await party.settle();
    expect(changes).toEqual([[[1], []], 5, [2, 0]]);
    expect(() => copy.onChange('owner', () => {})).toThrow('no field');
    expect(() => copy.onChange(Object.keys(copy)[0])).toThrow('is a function');
  });

  it('refer to other entities, as those come and go', async () => {
    const { party, a, b, thing, copy } = await pair({
      target: field.ref(() => Player),
      allies: field.array(field.ref()),
    });
    const seen: unknown[] = [];
    b.on('spawn', () => seen.push(copy.target?.name));
    const ada = a.spawn(Player, { name: 'Ada' });
    thing.target = ada;
    thing.allies.push(thing, ada);
    await party.settle();
    expect(copy.target).toBe(copyOf(b, ada));
    expect(copy.allies.map((ally) => ally?.networkId)).toEqual([thing.networkId, ada.networkId]);
    const late = await party.add('late');
    late.on('spawn', (entity) => seen.push((entity as typeof thing).target?.name ?? 'none'));
    await party.connect(late, party.members[0]);
    await party.settle();
    expect(seen.slice(1)).toEqual(['Ada', 'none']);
    a.despawn(ada);
    await party.settle();
    expect([copy.target, copy.allies[1]]).toEqual([null, null]);
  });
});

describe('collections', () => {
  it('send only what changed, and keep their identity', async () => {
    const random = seeded(1);
    const noise = (length: number) => Array.from({ length }, () => Math.floor(random() * 1e9));
    const { thing, copy, costOf } = await pair({
      list: field.array(field.int()),
      table: field.map(field.int()),
      data: field.bytes(),
    });
    const { list, table } = copy;
    const whole = await costOf(() => {
      thing.list.push(...noise(4000));
      for (const [index, value] of noise(1000).entries()) thing.table.set(`key${index}`, value);
      thing.data = Uint8Array.from(noise(4000));
    });
    expect(whole).toBeGreaterThan(20_000);
    for (const edit of [
      () => thing.list[2000]++,
      () => thing.list.push(thing.list.shift() as number),
      () => thing.list.splice(1000, 0, 1),
      () => thing.list.splice(1000, 500),
      () => thing.table.set('key500', 1),
      () => thing.table.delete('key1'),
      () => thing.table.set('new', 1),
      () => thing.data[1234]++,
    ]) {
      expect(await costOf(edit)).toBeLessThan(50);
    }
    expect({ ...copy }).toEqual({ ...thing });
    expect(copy.list === list && copy.table === table).toBe(true);
  });

  it('carry a value at the greatest length, along with the rest of its state', async () => {
    const { party, thing, copy } = await pair({ text: field.string({ maxLength: 2 ** 20 }), length: field.int() });
    copy.onChange('length', (length) => expect(copy.text.length).toBe(length));
    Object.assign(thing, { text: 'x'.repeat(2 ** 20), length: 2 ** 20 });
    await party.settle(10_000);
    expect([copy.text === thing.text, party.trouble]).toEqual([true, []]);
  });
});

describe('quantisation', () => {
  const near = <T>(each: Field<T>, values: fc.Arbitrary<T>, check: (got: T, given: T) => boolean) =>
    fc.assert(
      fc.property(values, (value) => check(each.$quantize(value), value)),
      { seed: 1, numRuns: 500 },
    );
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

  it('is within half a step', () => {
    near(
      field.float({ min: -327, max: 327, step: 0.01 }),
      between(-327, 327),
      (got, given) => Math.abs(got - given) <= 0.005001,
    );
    near(field.float(), between(-1e38, 1e38), (got, given) => got === Math.fround(given));
    near(
      field.angle({ bits: 8 }),
      between(-1e4, 1e4),
      (got, given) => got >= 0 && got < 2 * Math.PI && Math.cos(got - given) >= Math.cos(Math.PI / 255),
    );
  });

  it('keeps a rotation', () => {
    const rotations = fc.record({ x: between(-1, 1), y: between(-1, 1), z: between(-1, 1), w: between(0.01, 1) });
    near(field.quaternion({ bits: 9 }), rotations, (got, { x, y, z, w }) => {
      const dot = (got.x * x + got.y * y + got.z * z + got.w * w) / Math.hypot(x, y, z, w);
      return Math.abs(dot) > 0.99998 && Math.abs(dot) < 1.000001;
    });
  });
});

describe('a definition', () => {
  it.each([
    () => field.float({ min: 1, max: 0, step: 1 }),
    () => field.float({ min: 0, max: 2 ** 32, step: 1 }),
    () => field.float({ min: 0, max: 1 }),
    () => field.int({ min: 0, max: 2 ** 32 }),
    () => field.int({ min: 0, max: 5, default: 6 }),
    () => field.angle({ bits: 25 }),
    () => field.quaternion({ bits: 1 }),
    () => field.enum([]),
    () => field.ref(Player),
    () => field.string({ maxLength: 2 ** 20 + 1 }),
    () => field.array(field.int({ ownerOnly: true })),
    () => field.map(field.int(), { key: field.float() }),
    () => defineReplica('Bad', { x: field.int }),
    () => defineReplica('Bad', { owner: field.int() }),
    () => defineReplica('', {}),
    () => defineReplica('Bad', {}, { onOwnerLeft: 'keep' }),
    () => defineReplica('Bad', {}, { priority: 0 }),
    () => defineReplica('Bad', {}, { interest: null }),
  ])('is refused when it cannot work: %s', (define) => {
    expect(define).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  });
});
