import { describe, expect, it } from 'vitest';
import {
  defineReplica,
  field,
  type InterestGridOptions,
  interestGrid,
  type ReplicaConnection,
  ReplicaManager,
} from '../index.ts';
import { copyOf, Player, seeded, star } from '../testing/party.ts';

const unitType = (options: InterestGridOptions) =>
  defineReplica(
    'Unit',
    { name: field.string(), x: field.float(), y: field.float() },
    { interest: interestGrid(options) },
  );

describe('an interest grid', () => {
  it('shows an entity at the radius, and hides it only past the margin', async () => {
    const Unit = unitType({ radius: 100, margin: 10 });
    const { party, server, a, b } = await star({ replicas: [Unit] });
    a.spawn(Unit, { name: 'me' });
    const other = server.spawn(Unit, { x: 500 });
    const seen: boolean[] = [];
    for (const x of [101, 100, 110, 111, 105, -99]) {
      other.x = x;
      await party.settle(400);
      seen.push(copyOf(a, other)?.x === x);
    }
    expect(seen).toEqual([false, true, true, false, false, true]);
    expect(b.all()).toEqual([]);
  });

  it('takes a filter of null as no filter', async () => {
    const Unit = unitType({ radius: 100, filter: null });
    const { party, server, a } = await star({ replicas: [Unit] });
    a.spawn(Unit);
    server.spawn(Unit, { x: 50 });
    await party.settle(400);
    expect(a.all()).toHaveLength(2);
  });

  it('agrees with a plain distance test, from any viewpoint and radius', async () => {
    const Unit = unitType({ radius: 50, margin: 0 });
    const { party, server, a } = await star({ replicas: [Unit] });
    const random = seeded(3);
    const spot = () => ({ x: Math.round(random() * 600 - 300), y: Math.round(random() * 600 - 300) });
    const units = Array.from({ length: 800 }, () => server.spawn(Unit, spot()));
    for (const radius of [undefined, 10, 120, undefined, 1e9, 0]) {
      const viewpoint = { ...spot(), radius };
      Object.assign(server.getConnection('a') ?? {}, { viewpoint });
      await party.settle(400);
      const near = units.filter(({ x, y }) => Math.hypot(x - viewpoint.x, y - viewpoint.y) <= (radius ?? 50));
      expect(new Set(a.all().map(({ networkId }) => networkId))).toEqual(
        new Set(near.map(({ networkId }) => networkId)),
      );
    }
  });

  it.each([
    [3, 400],
    [40, 400],
    [300, 400],
    [300, 30_000],
  ])('agrees with it on %i entities that wander over %i units, with hysteresis', async (count, extent) => {
    const Unit = unitType({ radius: extent / 8, margin: extent / 40 });
    const { party, server, a } = await star({ replicas: [Unit], autoTick: false });
    const random = seeded(count);
    const within = (range: number) => Math.round((random() - 0.5) * range);
    const units = Array.from({ length: count }, () => server.spawn(Unit, { x: within(extent), y: within(extent) }));
    const seen = new Set<number>();
    let changes = 0;
    for (let tick = 0; tick < 60; tick++) {
      for (const unit of units)
        Object.assign(unit, { x: unit.x + within(extent / 10), y: unit.y + within(extent / 10) });
      const viewpoint = { x: units[0].x + within(extent / 3), y: units[0].y };
      Object.assign(server.getConnection('a') ?? {}, { viewpoint });
      for (const { networkId, x, y } of units) {
        const reach = extent / 8 + (seen.has(networkId) ? extent / 40 : 0);
        const isSeen = (x - viewpoint.x) ** 2 + (y - viewpoint.y) ** 2 <= reach ** 2;
        if (isSeen !== seen.has(networkId)) changes++;
        seen[isSeen ? 'add' : 'delete'](networkId);
      }
      server.update();
      await party.settle(200);
      expect(new Set(a.all().map(({ networkId }) => networkId))).toEqual(seen);
    }
    expect(changes).toBeGreaterThan(count);
  });

  it('follows an entity on nested axes, applies its filter, and always shows a client its own', async () => {
    const interest = interestGrid({
      radius: 10,
      axes: ['at.x', 'at.z'],
      filter: (entity) => (entity as { name?: string }).name !== 'cloaked',
    });
    const Ship = defineReplica('Ship', { name: field.string(), at: field.vector3() }, { interest });
    const { party, server, a } = await star({ replicas: [Ship] });
    const ship = (name: string, z: number, owner = 'server') =>
      server.spawn(Ship, { name, at: { x: 0, y: z * z, z } }, { owner });
    Object.assign(server.getConnection('a') ?? {}, { viewpoint: ship('camera', 100) });
    const spy = ship('spy', 105);
    ship('own', 0, 'a');
    ship('beside own', 1);
    await party.settle();
    spy.name = 'cloaked';
    await party.settle();
    expect(
      a
        .all(Ship)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['camera', 'own']);
    expect(a.log).toContain('spawn spy');
  });

  it.each([
    ['radius', { radius: '5' }],
    ['margin', { radius: 5, margin: '1' }],
    ['axes', { radius: 5, axes: [0, 1] }],
    ['axes', { radius: 5, axes: 'xy' }],
    ['filter', { radius: 5, filter: 3 }],
  ])('refuses a wrong type for %s: %j', (name, options) => {
    expect(() => interestGrid(options)).toThrow(
      expect.objectContaining({ code: 'invalid-argument', message: expect.stringContaining(name) }),
    );
  });

  it.each([{ margin: -1 }, { axes: ['x', 'y', 'z'] }, { filtre: () => false }])('refuses the option %o', (option) => {
    expect(() => interestGrid({ radius: 5, ...option })).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
  });

  it('lets a client see from none of its entities that are outside the grid', async () => {
    const Unit = unitType({ radius: 100 });
    const { party, server, a } = await star({ replicas: [Unit, Player] });
    server.spawn(Unit);
    a.spawn(Player);
    await party.settle();
    expect(a.all(Unit)).toEqual([]);
  });

  it('is refused when it cannot place a type', () => {
    expect(() => interestGrid({ radius: 0 })).toThrow('radius');
    const replicas = [unitType({ radius: 1, axes: ['x', 'z'] })];
    expect(() => new ReplicaManager({ role: 'server', replicas })).toThrow('Unit has no number field "z"');
    for (const path of ['name', 'x.y']) {
      const replicas = [unitType({ radius: 1, axes: ['x', path] })];
      expect(() => new ReplicaManager({ role: 'server', replicas })).toThrow(`no number field "${path}"`);
    }
  });

  it('is refused when an axis that follows other numbers is not one', () => {
    const interest = interestGrid({ radius: 1, axes: ['x', 'name'] });
    const replicas = [defineReplica('Unit', { x: field.float(), name: field.string() }, { interest })];
    expect(() => new ReplicaManager({ role: 'server', replicas })).toThrow('no number field "name"');
  });
});

describe('an interest filter', () => {
  it('decides for each viewer, and fills in references when their target appears', async () => {
    const Card = defineReplica(
      'Card',
      { holder: field.string() },
      { interest: (card, viewer) => card.holder === viewer },
    );
    const Table = defineReplica('Table', { top: field.ref(() => Card) });
    const { party, server, a, b } = await star({ replicas: [Card, Table] });
    const card = server.spawn(Card, { holder: 'a' });
    const table = server.spawn(Table, { top: card });
    const tops = () => [a, b].map((member) => copyOf(member, table).top?.holder);
    await party.settle();
    expect(tops()).toEqual(['a', undefined]);
    card.holder = 'b';
    await party.settle();
    expect(tops()).toEqual([undefined, 'b']);
  });

  it('keeps the despawn of an entity from a client that never had it', async () => {
    const told: string[] = [];
    class Card extends defineReplica('Card', {}, { interest: (_, viewer) => viewer === 'a' }) {
      override serializeDestruction(_: unknown, { address }: ReplicaConnection) {
        told.push(address);
      }
    }
    const { party, server } = await star({ replicas: [Card] });
    const [despawned, dereferenced] = [server.spawn(Card), server.spawn(Card)];
    await party.settle();
    server.despawn(despawned);
    server.dereference(dereferenced);
    await party.settle();
    expect(told).toEqual(['a']);
  });
});

it("a viewpoint that is not in the grid is placed by the grid's axes", async () => {
  const interest = interestGrid({ radius: 100, axes: ['position.x', 'position.z'] });
  const Tree = defineReplica('Tree', { position: field.vector3() }, { interest });
  const Camera = defineReplica('Camera', { position: field.vector3() });
  const { party, server, a } = await star({ replicas: [Tree, Camera] });
  for (const z of [0, 500]) server.spawn(Tree, { position: { x: 0, y: 0, z } });
  const viewpoint = server.spawn(Camera, { position: { x: 0, y: 0, z: 450 } });
  Object.assign(server.getConnection('a') ?? {}, { viewpoint });
  await party.settle();
  expect(a.all(Tree).map(({ position }) => position.z)).toEqual([500]);
});
