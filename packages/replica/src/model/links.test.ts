import { describe, expect, it } from 'vitest';
import { defineReplica, field, type Replica } from '../index.ts';
import { copyOf, type Member, seeded, star } from '../testing/party.ts';

const Base = defineReplica('Base', { isKnown: field.boolean() }, { interest: (base) => base.isKnown });
const Unit = defineReplica('Unit', {
  home: field.ref(() => Base),
  order: field.struct({ weight: field.float({ min: 0, max: 9, step: 1 }), target: field.ref() }),
  route: field.array(field.ref()),
  stores: field.map(field.ref()),
});
type Unit = InstanceType<typeof Unit>;

const targetsOf = (unit: Unit) => [unit.home, unit.order.target, ...unit.route, ...unit.stores.values()];
const idsOf = (unit: Unit) => targetsOf(unit).map((target) => target?.networkId ?? null);

/** A unit whose every reference is to one base. Client `a` writes it. */
async function setUp(isKnown: boolean, latencyMs = 50) {
  const game = await star({ replicas: [Base, Unit] }, { latencyMs });
  const base = game.server.spawn(Base, { isKnown });
  const values = { home: base, order: { weight: 0, target: base }, route: [base], stores: new Map([['ore', base]]) };
  const unit = game.server.spawn(Unit, values, { owner: 'a' });
  await game.party.settle();
  return { ...game, base, unit, written: copyOf(game.a, unit) };
}

describe('on the peer that writes it, a reference', () => {
  it('to an unseen entity reads null, is kept for the others, and fills in', async () => {
    const { party, a, base, unit, written } = await setUp(false);
    written.order.weight = 3.25;
    written.route.push(written);
    await party.settle();
    expect(targetsOf(written)).toEqual([null, null, null, written, null]);
    expect(targetsOf(unit)).toEqual([base, base, base, unit, base]);
    base.isKnown = true;
    await party.settle();
    expect(targetsOf(written).map((target) => target === copyOf(a, base))).toEqual([true, true, true, false, true]);
    expect([written.order.weight, party.trouble]).toEqual([3.25, []]);
  });

  it('follows its target out of sight and back, and is null once that has gone', async () => {
    const { party, server, a, base, unit, written } = await setUp(true);
    const homes: unknown[] = [];
    written.onChange('home', (home) => homes.push(home && home === copyOf(a, base)));
    for (const isKnown of [false, true]) {
      base.isKnown = isKnown;
      await party.settle();
      expect(idsOf(written)).toEqual(Array(4).fill(isKnown ? base.networkId : null));
      expect(idsOf(unit)).toEqual(Array(4).fill(base.networkId));
    }
    server.despawn(base);
    await party.settle();
    expect([idsOf(written), homes]).toEqual([Array(4).fill(null), [null, true, null]]);
  });

  it('is cleared by a null of the game, even as its target goes out of sight', async () => {
    const { party, a, base, unit, written } = await setUp(true);
    a.on('despawn', () => (written.order.target = null));
    base.isKnown = false;
    await party.settle();
    written.home = null;
    written.stores.delete('ore');
    await party.settle();
    expect(targetsOf(unit)).toEqual([null, null, base]);
  });

  it('is dropped, rather than guessed at, when the array that holds it is shortened', async () => {
    const { party, unit, written } = await setUp(false);
    written.route.push(null);
    await party.settle();
    written.route.shift();
    await party.settle();
    expect(unit.route).toEqual([null]);
  });

  it('is kept by each entity that the game gave the same array', async () => {
    const { party, server, a, base, written } = await setUp(true);
    a.spawn(Unit).route = written.route;
    await party.settle();
    base.isKnown = false;
    await party.settle();
    expect(server.all(Unit).map(({ route }) => route[0] === base)).toEqual([true, true]);
  });

  it.each([false, true])(
    'goes with the object that holds it to another entity (put aside first: %s)',
    async (waits) => {
      const { party, server, a, base, unit, written } = await setUp(false);
      const { order } = written;
      written.order = { weight: 0, target: null };
      if (waits) {
        a.spawn(Base);
        await party.settle();
        expect(order.target).toBeNull();
      }
      const heir = a.spawn(Unit);
      heir.order = order;
      await party.settle();
      expect([order.target, unit.order.target, copyOf(server, heir).order.target === base]).toEqual([null, null, true]);
      base.isKnown = true;
      await party.settle();
      expect(order.target === copyOf(a, base)).toBe(true);
    },
  );

  it('fills in if its target came while the object that holds it was put aside', async () => {
    const { party, a, base, written } = await setUp(false);
    const { order } = written;
    written.order = { weight: 0, target: null };
    base.isKnown = true;
    await party.settle();
    written.order = order;
    await party.settle();
    expect(order.target === copyOf(a, base)).toBe(true);
  });

  it('is kept in the copies that a spawn makes of its values', async () => {
    const { party, server, a, base, written } = await setUp(false);
    const { order, route, stores } = written;
    const heir = a.spawn(Unit, { order, route, stores });
    await party.settle();
    const { networkId } = base;
    expect(idsOf(heir)).toEqual([null, null, null, null]);
    expect(idsOf(copyOf(server, heir))).toEqual([null, networkId, networkId, networkId]);
  });

  it('stays null in an object that another field has, without that member', async () => {
    const to = field.ref();
    const Trip = defineReplica('Trip', { full: field.struct({ from: to, to }), brief: field.struct({ to }) });
    const { party, server, a } = await star({ replicas: [Base, Trip] });
    const base = server.spawn(Base);
    const trip = server.spawn(Trip, { full: { from: base, to: base } }, { owner: 'a' });
    await party.settle();
    const written = copyOf(a, trip);
    written.brief = written.full;
    const seen: unknown[] = [];
    a.on('spawn', () => seen.push(written.full.from));
    server.spawn(Base, { isKnown: true });
    await party.settle();
    expect(seen).toEqual([null]);
  });

  it('goes with an item from one map to another', async () => {
    const items = field.map(field.struct({ leadsTo: field.ref() }));
    const Hero = defineReplica('Hero', { belt: items, bag: items });
    const { party, server, a } = await star({ replicas: [Base, Hero] });
    const base = server.spawn(Base);
    const hero = server.spawn(Hero, { bag: new Map([['scroll', { leadsTo: base }]]) }, { owner: 'a' });
    await party.settle();
    const { bag, belt } = copyOf(a, hero);
    for (const [name, item] of bag) belt.set(name, item);
    bag.clear();
    await party.settle();
    expect([belt.get('scroll')?.leadsTo, hero.belt.get('scroll')?.leadsTo === base]).toEqual([null, true]);
  });

  it('tells a watcher of the array that holds it when it fills in', async () => {
    const { party, a, base, written } = await setUp(false);
    const changes: unknown[] = [];
    written.onChange('route', ([target], previous) => changes.push([target === copyOf(a, base), previous]));
    base.isKnown = true;
    await party.settle();
    expect(changes).toEqual([[true, [null]]]);
  });

  it('reads null by the next tick if its target had already gone when it was assigned', async () => {
    const { party, server, a, base, written } = await setUp(true);
    const gone = copyOf(a, base);
    server.despawn(base);
    await party.settle();
    written.home = gone;
    written.route.push(gone);
    await party.settle(50);
    expect(idsOf(written)).toEqual(Array(5).fill(null));
  });

  it('becomes the copy that is here now if the game assigns one that has since left sight', async () => {
    const { party, a, base, written } = await setUp(true);
    const old = copyOf(a, base);
    for (const isKnown of [false, true]) {
      base.isKnown = isKnown;
      await party.settle();
    }
    written.order.target = old;
    await party.settle(50);
    expect(written.order.target === copyOf(a, base)).toBe(true);
  });

  it('may name an entity that is spawned later', async () => {
    const { party, server } = await star({ replicas: [Base, Unit] });
    const base = new Base();
    const unit = server.spawn(Unit, { home: base });
    await party.settle();
    server.reference(base);
    await party.settle();
    expect(unit.home).toBe(base);
  });
});

describe('a watcher hears once that a target has come or gone', () => {
  function watch(unit: Unit): boolean[] {
    const seen: boolean[] = [];
    unit.onChange('order', ({ target }) => seen.push(target !== null));
    return seen;
  }

  it.each([true, false])('when its entity changes hands in the same tick (target known: %s)', async (isKnown) => {
    const { party, server, b, base, unit } = await setUp(false);
    const target = isKnown ? server.spawn(Base, { isKnown }) : base;
    server.setOwner(unit, 'server');
    unit.order.target = target;
    await party.settle();
    const [onServer, onB] = [watch(unit), watch(copyOf(b, unit))];
    if (isKnown) server.despawn(target);
    else server.setOwner(target, 'b');
    server.setOwner(unit, 'a');
    await party.settle();
    expect([onServer, onB]).toEqual([isKnown ? [false] : [], [!isKnown]]);
  });

  it('when a state of its entity arrives before the next tick', async () => {
    const { party, server, a, base, unit, written } = await setUp(true, 25);
    const seen = watch(unit);
    a.on('tick', () => written.route.push(null));
    await party.settle();
    server.despawn(base);
    await party.settle();
    expect(seen).toEqual([false]);
  });
});

describe('when a remote spawns or despawns an entity', () => {
  it.each(['server', 'b'] as const)('%s looks only at the references to it', async (name) => {
    const game = await setUp(true);
    const { party, network, a, server } = game;
    const bystander = server.spawn(Unit, { route: [game.base] });
    await party.settle();
    const member = game[name];
    const { route } = copyOf(member, bystander);
    const [base] = route;
    const ticks = new Set<number>();
    member.on('tick', () => ticks.add(network.clock.now()));
    const times: number[] = [];
    Object.defineProperty(route, 0, { get: () => times.push(network.clock.now()) && base });
    // Off the beat of everyone's ticks.
    network.setConditions({ latencyMs: 53.7 });
    for (let count = 0; count < 5; count++) {
      const shot = a.spawn(Unit);
      await party.settle(300);
      expect(copyOf(member, shot)).toBeDefined();
      a.despawn(shot);
      await party.settle(300);
    }
    const looksBetweenTicks = times.filter((timeMs) => !ticks.has(timeMs)).length;
    expect([looksBetweenTicks, times.length > 0]).toEqual([0, name === 'server']);
  });

  it.each(['server', 'b'] as const)('a reference to it is null at %s as soon as it has gone', async (name) => {
    const game = await setUp(true);
    const { party, network, a, server } = game;
    const [hunter, prey] = [server.spawn(Unit), a.spawn(Unit)];
    await party.settle();
    hunter.route.push(copyOf(server, prey));
    await party.settle();
    const seen = copyOf(game[name], hunter);
    expect(seen.route[0]?.networkId).toBe(prey.networkId);
    network.setConditions({ latencyMs: 53.7 });
    a.despawn(prey);
    await network.runUntil(() => !copyOf(game[name], prey));
    expect(seen.route).toEqual([null]);
  });

  it('a reference made since the last tick is null when the next begins', async () => {
    const { party, network, a, server } = await setUp(true);
    const [hunter, prey] = [server.spawn(Unit), a.spawn(Unit)];
    await party.settle();
    const seen = new Promise((resolve) =>
      server.once('despawn', (gone) => {
        hunter.route.push(gone);
        server.once('tick', () => resolve([...hunter.route]));
      }),
    );
    a.despawn(prey);
    expect(await network.run(seen)).toEqual([null]);
  });
});

it('spawns nothing after a watcher has disconnected in the middle of a handover', async () => {
  const { party, server, b, base, unit } = await setUp(true);
  copyOf(b, unit).onChange('home', () => b.peer.disconnect());
  server.despawn(base);
  server.setOwner(unit, 'server');
  await party.settle();
  expect(b.all()).toEqual([]);
});

it.each([1, 2, 3, 4, 5, 6])('references outlast random changes of owner and of sight (seed %i)', async (seed) => {
  const random = seeded(seed);
  const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)];
  const { party, server, a, b } = await star({ replicas: [Base, Unit] }, { seed, loss: 0.1, jitterMs: 20 });
  const members: Member[] = [server, a, b];
  const bases = Array.from({ length: 4 }, () => server.spawn(Base, { isKnown: true }));
  const unit = server.spawn(Unit, { route: [null], stores: new Map([['ore', null]]) });
  const expected: (number | null)[] = [null, null, null, null];
  for (let step = 0; step < 60; step++) {
    await party.settle(1500);
    for (const member of members) {
      const seen = expected.map((id) => (id && member.get(id) ? id : null));
      expect(idsOf(copyOf(member, unit))).toEqual(seen);
    }
    const action = random();
    if (action < 0.3) server.setOwner(unit, pick(members).id);
    else if (action < 0.6) pick(bases).isKnown = random() < 0.5;
    else {
      const writer = members.find(({ id }) => id === unit.owner) as Member;
      const written = copyOf(writer, unit);
      const target = pick<Replica>(writer.all(Base));
      if (!target) continue;
      const place = Math.floor(random() * 4);
      expected[place] = target.networkId;
      [
        () => Object.assign(written, { home: target }),
        () => (written.order.target = target),
        () => (written.route[0] = target),
        () => written.stores.set('ore', target),
      ][place]();
    }
  }
  expect(party.trouble).toEqual([]);
});
