import { Replica } from '@rallynet/replica';
import { describe, expect, test } from 'vitest';
import { defineReplica, field, type Room } from '../index.ts';
import { BAD_WIFI, Crate, FRAME_MS, Party, Player, position, seeds, withCode } from '../testing/party.ts';

const UNITS_PER_TICK = 10;
const UNITS_PER_MS = UNITS_PER_TICK / 50;

function spawnRunner(room: Room) {
  const runner = room.spawn(Player);
  room.on('tick', () => (runner.x += UNITS_PER_TICK));
  return runner;
}

/** The drawn x of the one `Player`, each frame. */
async function watch(party: Party, room: Room, durationMs: number) {
  const drawn: number[] = [];
  await party.frames(durationMs, () => drawn.push(room.smoothed(room.all(Player)[0]).x));
  return drawn;
}

const stepsOf = (values: number[]) => values.slice(1).map((value, index) => value - values[index]);

describe.each([
  ["the host's", 'star', 0],
  ["another guest's, through the host,", 'star', 1],
  ["another guest's, in a mesh,", 'mesh', 1],
] as const)('%s entity at constant speed', (_, topology, mover) => {
  test.each(seeds(10))('never steps back, stalls in under one frame in 100 and never leaps (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI }, { topology });
    const rooms = await party.gather(3);
    spawnRunner(rooms[mover]);
    await party.network.runUntil(() => rooms[2].all(Player).length > 0);
    const steps = stepsOf(await watch(party, rooms[2], 30_000));
    const pace = UNITS_PER_MS * FRAME_MS;
    expect(Math.min(...steps)).toBeGreaterThanOrEqual(0);
    expect(steps.filter((step) => step < pace / 10).length / steps.length).toBeLessThan(0.01);
    expect(Math.max(...steps.slice(60))).toBeLessThan(2 * pace);
  });
});

test('the delay grows with jitter and loss, and shrinks when they pass', async () => {
  const party = new Party({ latencyMs: 50 });
  const [host, guest] = await party.gather(2);
  const runner = spawnRunner(host);
  await party.network.advance(500);
  const delayAfter = async (conditions: object) => {
    party.network.setConditions(conditions);
    await watch(party, guest, 12_000);
    await party.network.run(new Promise((resolve) => host.once('tick', resolve)));
    return (runner.x - guest.smoothed(guest.all(Player)[0]).x) / UNITS_PER_MS;
  };
  expect(await delayAfter({})).toBeCloseTo(100, -1);
  expect(await delayAfter({ jitterMs: 40, loss: 0.15 })).toBeGreaterThan(160);
  expect(await delayAfter({ jitterMs: 0, loss: 0 })).toBeCloseTo(100, -1);
});

test.each([1, 40])('the delay covers the last 100 ticks, with %i entities from one sender', async (count) => {
  const party = new Party({ latencyMs: 50, jitterMs: 40, loss: 0.15 });
  const [host, guest] = await party.gather(2);
  const [runner] = seeds(count).map(() => spawnRunner(host));
  guest.on('tick', () => guest.all(Player).map((each) => guest.smoothed(each)));
  const delayAfter = async (durationMs: number) => {
    await party.network.advance(durationMs);
    await party.network.run(new Promise((resolve) => host.once('tick', resolve)));
    return (runner.x - guest.smoothed(guest.replicas.get(runner.networkId)).x) / UNITS_PER_MS;
  };
  await party.network.advance(5000);
  party.network.setConditions({ jitterMs: 0, loss: 0 });
  expect(await delayAfter(3000)).toBeGreaterThan(140);
  expect(await delayAfter(4000)).toBeCloseTo(100, -1);
});

test('extrapolation is bounded when state stops coming', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  spawnRunner(host);
  await party.network.advance(200);
  await watch(party, guest, 1000);
  party.network.setConditions({ loss: 1 });
  const drawn = await watch(party, guest, 1500);
  expect(drawn.at(-1)).toBeCloseTo(guest.all(Player)[0].x + 200 * UNITS_PER_MS);
});

test.each(['p0', 'p1'])('playback recovers within a second of %s freezing or its clock jumping', async (name) => {
  const party = new Party({ latencyMs: 20 }, { hostTimeoutMs: 9000 });
  const [host, guest] = await party.gather(2);
  const runner = spawnRunner(host);
  await party.network.advance(200);
  for (const upset of [() => party.network.stall(name, 3000), () => party.network.jumpClock(name, 3_600_000)]) {
    await watch(party, guest, 1000);
    upset();
    await party.network.advance(3000);
    const drawn = await watch(party, guest, 2000);
    expect(Math.min(...stepsOf(drawn.slice(60)))).toBeGreaterThan(0);
    expect(runner.x - (drawn.at(-1) as number)).toBeLessThan(600 * UNITS_PER_MS);
  }
});

test('an entity that rests, moves and stops is drawn without creep or overshoot', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const walker = host.spawn(Player, { x: 100 });
  await party.network.advance(200);
  expect(new Set(await watch(party, guest, 3000))).toEqual(new Set([100]));
  host.on('tick', () => (walker.x = Math.min(200, walker.x + UNITS_PER_TICK)));
  const drawn = [100, ...(await watch(party, guest, 2000))];
  expect(Math.max(...stepsOf(drawn))).toBeLessThan(1.1 * UNITS_PER_MS * FRAME_MS);
  expect([Math.max(...drawn), drawn.at(-1)]).toEqual([200, 200]);
});

test('each kind of field is blended in its own way', async () => {
  const Thing = defineReplica('Thing', {
    x: position(),
    heading: field.angle({ bits: 16 }),
    spin: field.quaternion({ bits: 16 }),
    body: field.struct({ at: field.vector2(), lives: field.int() }),
    mood: field.enum(['calm', 'cross']),
    friend: field.ref(),
  });
  const party = new Party({ latencyMs: 20 }, { replicas: [Thing], tickRate: 5 });
  const [host, guest] = await party.gather(2);
  const aboutZ = (angle: number) => ({ x: 0, y: 0, z: Math.sin(angle / 2), w: Math.cos(angle / 2) });
  const thing = host.spawn(Thing, { heading: -0.5, spin: aboutZ(-0.5) });
  await party.network.advance(1000);
  const [copy] = guest.all(Thing);
  guest.smoothed(copy);
  // The second rotation arrives negated, since its largest component is negative.
  Object.assign(thing, {
    x: 1,
    heading: 0.5,
    spin: aboutZ(-2.5),
    body: { at: { x: 8, y: 0 }, lives: 3 },
    mood: 'cross',
    friend: thing,
  });

  let between = 0;
  await party.frames(1000, () => {
    const { x: share, heading, spin, body, mood } = guest.smoothed(copy);
    if (share === 0 || share >= 1) return;
    between++;
    expect(Math.sin(heading)).toBeCloseTo(Math.sin(share - 0.5), 3);
    expect(Math.cos(heading)).toBeGreaterThan(0.8);
    expect(2 * Math.atan(spin.z / spin.w)).toBeCloseTo(-0.5 - 2 * share, 3);
    expect([body.at.x, body.lives, mood]).toEqual([expect.closeTo(8 * share), 0, 'calm']);
  });
  expect(between).toBeGreaterThan(8);
  expect(guest.smoothed(copy)).toMatchObject({
    mood: 'cross',
    body: { lives: 3 },
    owner: 'p0',
    networkId: copy.networkId,
  });
  expect(guest.smoothed(copy).friend).toBe(copy);
});

test.each(seeds(5))('a teleport is never drawn on the way (seed %i)', async (seed) => {
  const party = new Party({ seed, ...BAD_WIFI, loss: 0.2 });
  const [, mover, viewer] = await party.gather(3);
  const runner = spawnRunner(mover);
  await party.network.runUntil(() => viewer.all(Player).length > 0);
  expect(() => viewer.teleport(viewer.all(Player)[0])).toThrow(withCode('not-authority'));
  await watch(party, viewer, 1000);
  runner.x += 20_000;
  mover.teleport(runner);
  const drawn = await watch(party, viewer, 2000);
  expect(drawn.filter((x) => (x > 2000 && x < 20_000) || x > 22_000)).toEqual([]);
  expect(drawn.at(-1)).toBeGreaterThan(20_000);
});

test("one's own entity shows no delay, and glides on when it changes hands", async () => {
  const party = new Party();
  const [host, guest, viewer] = await party.gather(3);
  const crate = host.spawn(Crate, { x: 1.234 });
  expect(host.smoothed(crate).x).toBe(1.234);
  for (const room of [host, guest]) room.on('tick', () => room.all(Crate).map((each) => each.hasAuthority && each.x++));
  await party.network.advance(500);
  const drawn: number[] = [];
  const draw = () => drawn.push(viewer.smoothed(viewer.all(Crate)[0]).x);
  await party.frames(1000, draw);
  host.setOwner(crate, 'p1');
  await party.frames(1000, draw);
  expect(Math.min(...stepsOf(drawn))).toBeGreaterThanOrEqual(0);
  expect(Math.max(...stepsOf(drawn))).toBeLessThan(1.5);
  expect(drawn.at(-1)).toBeGreaterThan(40);
});

test('an entity that we write, a hand-written one and one that was never spawned are given as they are', async () => {
  class Door extends Replica {}
  const room = await new Party().join('host');
  const door = new Door();
  room.replicas.reference(door, { networkId: 1 });
  for (const entity of [room.spawn(Player), door, new Player()]) expect(room.smoothed(entity)).toBe(entity);
});

test('an entity that is taken from us is drawn where we had it, and not back at the older copy', async () => {
  const party = new Party({ latencyMs: 100 });
  const [host, guest] = await party.gather(2);
  const crate = guest.spawn(Crate);
  guest.on('tick', () => {
    if (crate.hasAuthority) crate.x += UNITS_PER_TICK;
  });
  let drawnX = 0;
  await party.frames(1000, () => (drawnX = guest.smoothed(crate).x));
  host.setOwner(host.all(Crate)[0], 'p0');
  await party.network.runUntil(() => crate.owner === 'p0');
  expect(crate.x).toBeLessThan(drawnX);
  expect(guest.smoothed(crate).x).toBeGreaterThanOrEqual(drawnX);
  await party.frames(1000, () => (drawnX = guest.smoothed(crate).x));
  expect(drawnX).toBe(crate.x);
});

test('something that is no entity, such as a view of one, gets a typed error', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  host.spawn(Crate);
  await party.network.advance(200);
  for (const mistake of [undefined, guest.smoothed(guest.all(Crate)[0])] as never[]) {
    expect(() => guest.smoothed(mistake)).toThrow(withCode('invalid-argument'));
    expect(() => guest.teleport(mistake)).toThrow(withCode('not-authority'));
    await expect(guest.requestOwnership(mistake)).rejects.toEqual(withCode('invalid-argument'));
  }
});

test("what the host simulates is smooth on the host's own screen", async () => {
  const Drone = defineReplica('Drone', { x: position() }, { authority: 'host' });
  const party = new Party({}, { replicas: [Drone] });
  const host = await party.join('host');
  const drone = host.spawn(Drone);
  host.on('tick', () => (drone.x += UNITS_PER_TICK));
  const drawn: number[] = [];
  await party.frames(1000, () => drawn.push(host.smoothed(drone).x));
  for (const step of stepsOf(drawn.slice(10))) expect(step).toBeCloseTo(UNITS_PER_MS * FRAME_MS);
});

describe.each([0, 2])('with %i standbys, as an entity comes into sight', (standbys) => {
  const Scout = defineReplica('Scout', { x: position(), isSeen: field.boolean() }, { interest: (each) => each.isSeen });
  const Squad = defineReplica('Squad', { lead: field.ref(), members: field.array(field.ref()) });

  test('it is drawn where it is, and not where it was last seen', async () => {
    const party = new Party(undefined, { replicas: [Scout], standbys });
    const [host, guest] = await party.gather(2);
    const scout = host.spawn(Scout, { isSeen: true });
    const drawn = new Set<number>();
    const draw = () => guest.all(Scout).map((each) => drawn.add(guest.smoothed(each).x));
    await party.frames(1000, () => draw() && scout.x++);
    scout.isSeen = false;
    await party.frames(1000, draw);
    drawn.clear();
    scout.x = 900;
    await party.frames(1000, draw);
    scout.isSeen = true;
    await party.frames(1000, draw);
    expect([...drawn]).toEqual([900]);
  });

  test('references to it fill in, though what holds them is at rest', async () => {
    const party = new Party(undefined, { replicas: [Scout, Squad], standbys });
    const [host, guest] = await party.gather(2);
    const scout = host.spawn(Scout);
    host.spawn(Squad, { lead: scout, members: [scout] });
    for (const isSeen of [false, true, false]) {
      scout.isSeen = isSeen;
      await party.frames(1000, () => guest.all(Squad).map((squad) => guest.smoothed(squad)));
      const { lead, members } = guest.smoothed(guest.all(Squad)[0]);
      const [target = null] = guest.all(Scout);
      expect([!!target, lead === target, members[0] === target]).toEqual([isSeen, true, true]);
    }
  });
});

test.each([0, 30, 60, 90, 120])(
  'a teleport is not drawn on the way when a handover follows in %i ms',
  async (waitMs) => {
    const party = new Party();
    const [host, , viewer] = await party.gather(3);
    const crate = host.spawn(Crate);
    host.on('tick', () => crate.hasAuthority && crate.x++);
    await party.network.advance(500);
    const drawn: number[] = [];
    const draw = () => drawn.push(viewer.smoothed(viewer.all(Crate)[0]).x);
    await party.frames(1000, draw);
    crate.x = 20_000;
    host.teleport(crate);
    await party.frames(waitMs, draw);
    host.setOwner(crate, 'p1');
    await party.frames(1000, draw);
    expect(drawn.filter((x) => x > 100 && x < 20_000)).toEqual([]);
    expect(drawn.at(-1)).toBeGreaterThanOrEqual(20_000);
  },
);

test("a change is drawn that arrives at rest, after its writer's clock has leapt", async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const player = host.spawn(Player);
  await party.network.advance(200);
  await party.frames(1000, () => guest.smoothed(guest.all(Player)[0]) && player.x++);
  await watch(party, guest, 1000);
  party.network.jumpClock('p0', 60_000);
  await watch(party, guest, 1000);
  party.network.setConditions({ loss: 1 });
  player.x = 500;
  await watch(party, guest, 300);
  party.network.setConditions({ loss: 0 });
  const drawn = await watch(party, guest, 2000);
  expect([guest.all(Player)[0].x, drawn.at(-1)]).toEqual([500, 500]);
});

test.each([1, 3, 6])('an entity that is first seen %i ticks after it set off adds no delay', async (ticks) => {
  const Scout = defineReplica('Scout', { x: position() }, { interest: ({ x }) => x >= ticks * UNITS_PER_TICK });
  const party = new Party({ latencyMs: 20 }, { replicas: [Scout] });
  const [host, guest] = await party.gather(2);
  const scout = host.spawn(Scout);
  await party.network.advance(500);
  host.on('tick', () => (scout.x += UNITS_PER_TICK));
  const delaysMs: number[] = [];
  await party.frames(1500, () => {
    for (const copy of guest.all(Scout)) delaysMs.push((scout.x - guest.smoothed(copy).x) / UNITS_PER_MS);
  });
  // The trip and one tick.
  expect(Math.max(...delaysMs)).toBeCloseTo(65, -1.5);
});

test.each([
  ['moves on', Infinity],
  ['soon stops', 200],
])('an entity that %s while it is not drawn does not go back when it changes hands', async (_, endX) => {
  const party = new Party({ latencyMs: 50 });
  const [host, , viewer] = await party.gather(3);
  const crate = host.spawn(Crate);
  host.on('tick', () => {
    if (crate.hasAuthority && crate.x < endX) crate.x += UNITS_PER_TICK;
  });
  await party.network.advance(300);
  const [copy] = viewer.all(Crate);
  await party.frames(500, () => viewer.smoothed(copy));
  await party.network.advance(5000);
  host.setOwner(crate, 'p1');
  await party.network.runUntil(() => copy.owner === 'p1');
  await party.frames(500, () => expect(viewer.smoothed(copy).x).toBeGreaterThanOrEqual(crate.x - UNITS_PER_TICK));
});

test.each(['closeTab', 'crash'] as const)("a guest's entity waits where it got to, after a host's %s", async (end) => {
  const party = new Party({ latencyMs: 60 });
  const [host, , mover, viewer] = await party.gather(4);
  spawnRunner(mover);
  await party.network.advance(500);
  await watch(party, viewer, 1000);
  party[end](host);
  const steps = stepsOf(await watch(party, viewer, 5000));
  expect(Math.min(...steps)).toBe(0);
  expect(steps.at(-1)).toBeGreaterThan(0);
});
