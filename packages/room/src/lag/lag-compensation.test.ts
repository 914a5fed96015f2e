import { describe, expect, test, vi } from 'vitest';
import { compensateLag, defineReplica, defineRpc, f64, field, predict, type Room, struct, u32 } from '../index.ts';
import { BAD_WIFI, Crate, Party, Player, seeds, withCode } from '../testing/party.ts';
import { VIEW_REPORT } from './lag-compensation.ts';

const shoot = defineRpc('shoot', { args: struct({ x: f64, y: f64, viewTime: u32 }) });
/** The target runs 300 units a second, so this is about one frame of its way. */
const HIT_RADIUS = 6;

function runInCircles(room: Room) {
  const target = room.spawn(Player);
  room.on('tick', (tick) =>
    Object.assign(target, { x: 1000 + 300 * Math.cos(tick / 20), y: 1000 + 300 * Math.sin(tick / 20) }),
  );
}

describe.each([
  ['a guest at the host', 'star', 2, 0],
  ['a guest at a guest', 'star', 2, 1],
  ['the host at a guest', 'star', 0, 1],
  ['a guest at a guest in a mesh', 'mesh', 2, 1],
] as const)('a shot by %s', (_, topology, shooterIndex, targetIndex) => {
  test.each(seeds(6))('hits where it was aimed, though the target has run on (seed %i)', async (seed) => {
    const party = new Party({ seed, ...BAD_WIFI }, { topology });
    const rooms = await party.gather(3);
    const [host] = rooms;
    const shooter = rooms[shooterIndex];
    const rewinds = rooms.map((room) => compensateLag(room, { replicas: [Player] }));
    runInCircles(rooms[targetIndex]);
    const misses = { stamped: [] as number[], estimated: [] as number[], present: [] as number[] };
    host.handle(shoot, ({ x, y, viewTime }, { from }) => {
      const [target] = host.all(Player);
      const distance = (at: { x: number; y: number }) => Math.hypot(at.x - x, at.y - y);
      misses.stamped.push(distance(rewinds[0].seenBy(from, target, viewTime)));
      misses.estimated.push(distance(rewinds[0].seenBy(from, target)));
      misses.present.push(distance(target));
    });

    await party.network.advance(2000);
    let frame = 0;
    await party.frames(13_000, () => {
      const { x, y } = shooter.smoothed(shooter.all(Player)[0]);
      if (++frame > 60 && frame % 7 === 0) shooter.call(shoot, { x, y, viewTime: rewinds[shooterIndex].viewTime() });
    });
    await party.network.advance(2000);

    const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
    expect(misses.stamped.length).toBeGreaterThan(100);
    expect(Math.max(...misses.stamped)).toBeLessThan(HIT_RADIUS);
    expect(median(misses.estimated)).toBeLessThan(2 * HIT_RADIUS);
    expect(median(misses.present)).toBeGreaterThan(HIT_RADIUS);
  });
});

test('no stamp reaches further back than the cap, or into the future', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const [rewind, stamps] = [host, guest].map((room) => compensateLag(room, { replicas: [Player], maxRewindMs: 300 }));
  const runner = host.spawn(Player);
  host.on('tick', () => (runner.x += 50));
  await party.network.advance(200);
  await party.frames(3000, () => guest.smoothed(guest.all(Player)[0]));
  await party.network.run(new Promise((resolve) => host.once('tick', resolve)));

  expect(rewind.seenBy('p1', runner, 0).x).toBeCloseTo(runner.x - 300);
  expect(rewind.seenBy('p1', runner, 2 ** 32 - 1).x).toBeCloseTo(runner.x);
  expect(() => stamps.seenBy('p0', guest.all(Player)[0])).toThrow(withCode('not-host'));
  expect(() => rewind.seenBy('p1', host.spawn(Crate))).toThrow(withCode('invalid-argument'));
  expect(() => compensateLag(host, { replicas: [], maxRewindMs: 10_001 })).toThrow(withCode('invalid-argument'));
});

test('a new host rewinds as well as the old one', async () => {
  const party = new Party(BAD_WIFI);
  const rooms = await party.gather(4);
  const rewinds = rooms.map((room) => compensateLag(room, { replicas: [Player] }));
  runInCircles(rooms[2]);
  const look = () => rooms[3].smoothed(rooms[3].all(Player)[0]);
  await party.network.advance(2000);
  await party.frames(1000, look);
  party.closeTab(rooms[0]);
  await party.frames(10_000, look);
  const [seen, viewTime] = [{ ...look() }, rewinds[3].viewTime()];
  await party.network.advance(150);
  const { x, y } = rewinds[1].seenBy('p3', rooms[1].all(Player)[0], viewTime);
  expect(Math.hypot(x - seen.x, y - seen.y)).toBeLessThan(HIT_RADIUS);
});

test.each([0, 1])('what the host runs for player %i is rewound for them, unless it is predicted', async (index) => {
  const Drone = defineReplica('Drone', { x: field.float({ min: 0, max: 1e5, step: 0.01 }) }, { authority: 'host' });
  const party = new Party({ latencyMs: 100 }, { replicas: [Drone] });
  const rooms = await party.gather(2);
  const [host, owner] = [rooms[0], rooms[index]];
  const rewinds = rooms.map((room) => compensateLag(room, { replicas: [Drone] }));
  const drone = host.spawn(Drone, {}, { owner: owner.id });
  host.on('tick', () => (drone.x += 15));
  const look = () => owner.smoothed(owner.all(Drone)[0]).x;
  const shoot = async () => {
    await party.frames(3000, look);
    const [aimedX, viewTime] = [look(), rewinds[index].viewTime()];
    await party.network.advance(150);
    return { aimedX, rewoundX: rewinds[0].seenBy(owner.id, drone, viewTime).x };
  };
  const expectRewound = ({ aimedX, rewoundX }) => expect(Math.abs(rewoundX - aimedX)).toBeLessThan(1);
  await party.network.advance(500);

  expectRewound(await shoot());
  const predictions = rooms.map((room) => predict(room, Drone, { input: u32, sample: () => 0, step: () => {} }));
  expect((await shoot()).rewoundX).toBe(drone.x);
  for (const prediction of predictions) prediction.stop();
  expectRewound(await shoot());
});

test('a guest keeps nothing of a report about sources that are not in the room', async () => {
  const party = new Party();
  const [, guest, sender] = await party.gather(3);
  compensateLag(guest, { replicas: [Player] });
  const set = vi.spyOn(Map.prototype, 'set');
  const lags = ['p0', 'made up'].map((source) => ({ source, lagMs: 12_345 }));
  await party.network.run(sender.call(VIEW_REPORT, { viewTime: 0, lags }, { to: 'p1' }));
  const kept = set.mock.calls.filter(([, value]) => value === 12_345);
  set.mockRestore();
  expect(kept).toEqual([['p0', 12_345]]);
});

test('a guest keeps nothing of a report from a member who is no player', async () => {
  const party = new Party();
  const server = await party.join('server', { host: 'always' });
  compensateLag(await party.join('guest'), { replicas: [Player] });
  const set = vi.spyOn(Map.prototype, 'set');
  const lags = [{ source: 'server', lagMs: 12_345 }];
  await party.network.run(server.call(VIEW_REPORT, { viewTime: 0, lags }, { to: 'guest' }));
  const kept = set.mock.calls.filter(([, value]) => value === 12_345);
  set.mockRestore();
  expect(kept).toEqual([]);
});

test('a dedicated host rewinds its own entities to where a player saw them', async () => {
  const party = new Party({ latencyMs: 50 });
  const rooms = [await party.join('server', { host: 'always' }), await party.join('guest')];
  const [server, guest] = rooms;
  const [atServer, atGuest] = rooms.map((room) => compensateLag(room, { replicas: [Player] }));
  runInCircles(server);
  await party.frames(2000, () => guest.all(Player).map((target) => guest.smoothed(target)));
  const { x, y } = guest.smoothed(guest.all(Player)[0]);
  server.handle(shoot, ({ viewTime }, { from }) => {
    const seen = atServer.seenBy(from, server.all(Player)[0], viewTime);
    expect(Math.hypot(seen.x - x, seen.y - y)).toBeLessThan(HIT_RADIUS);
  });
  await party.network.run(guest.call(shoot, { x, y, viewTime: atGuest.viewTime() }));
});

test('a target that has never moved is where it stands', async () => {
  const party = new Party();
  const rooms = await party.gather(3);
  const [atHost, atShooter] = rooms.map((room) => compensateLag(room, { replicas: [Player] }));
  rooms[2].spawn(Player, { x: 7 });
  await party.network.advance(1000);
  for (const viewTime of [atShooter.viewTime(), undefined]) {
    expect(atHost.seenBy('p1', rooms[0].all(Player)[0], viewTime).x).toBe(7);
  }
});

test('a player who has reported nothing is taken to see the newest state, a round trip ago', async () => {
  const party = new Party({ latencyMs: 100 });
  const [host] = await party.gather(2);
  const rewind = compensateLag(host, { replicas: [Player] });
  const runner = host.spawn(Player);
  host.on('tick', () => (runner.x += 50));
  await party.network.advance(2000);
  await party.network.run(new Promise((resolve) => host.once('tick', resolve)));
  expect(runner.x - rewind.seenBy('p1', runner).x).toBeCloseTo(200, -1);
});

test('a sender who has been still for a minute drops out of the reports, until they move', async () => {
  const party = new Party(undefined, { tickRate: 10 });
  const [host, viewer, other] = await party.gather(3);
  compensateLag(viewer, { replicas: [Player] });
  viewer.on('tick', () => viewer.all(Player).map((each) => viewer.smoothed(each)));
  const sources = new Set<string>();
  host.handle(VIEW_REPORT, ({ lags }) => {
    for (const { source } of lags) sources.add(source);
  });
  const [first, second] = [host, other].map((room) => room.spawn(Player));
  const sourcesAfterMoving = async (player: typeof first) => {
    await party.frames(500, () => player.x++);
    sources.clear();
    await party.network.advance(5500);
    return [...sources].sort();
  };
  expect(await sourcesAfterMoving(first)).toEqual(['p0']);
  await party.network.advance(56_000);
  expect(await sourcesAfterMoving(second)).toEqual(['p2']);
  expect(viewer.smoothed(viewer.replicas.get(first.networkId)).x).toBe(first.x);
  expect(await sourcesAfterMoving(first)).toEqual(['p0', 'p2']);
});

describe('a rewind still finds what the shooter saw', () => {
  const Ship = defineReplica('Ship', { x: field.float({ min: 0, max: 1e5, step: 0.01 }), shot: field.ref() });

  async function setUp(targetIndex: number) {
    const party = new Party({ latencyMs: 100, jitterMs: 5 }, { replicas: [Ship, Player] });
    const rooms = await party.gather(3);
    const [host, shooter] = rooms;
    const [atHost, atShooter] = rooms.map((room) => compensateLag(room, { replicas: [Ship] }));
    const ship = rooms[targetIndex].spawn(Ship);
    const run = () => (ship.x += 15);
    rooms[targetIndex].on('tick', run);
    shooter.on('tick', () => shooter.all(Ship).map((each) => shooter.smoothed(each)));
    /** Takes aim now, and returns a function that says how far off the host's rewind is. */
    const aim = () => {
      const [{ x }, viewTime] = [shooter.smoothed(shooter.all(Ship)[0]), atShooter.viewTime()];
      return () => Math.abs(atHost.seenBy(shooter.id, host.all(Ship)[0], viewTime).x - x);
    };
    return { network: party.network, host, ship, run, aim };
  }

  test('of a player who was dropped and came back', async () => {
    const { network, aim } = await setUp(2);
    await network.advance(10_000);
    network.partition(['p2']);
    await network.advance(12_000);
    network.heal();
    await network.advance(40_000);
    const miss = aim();
    await network.advance(130);
    expect(miss()).toBeLessThan(2);
  });

  test('of a ship that has stopped, as the target of its reference goes', async () => {
    const { network, host, ship, run, aim } = await setUp(0);
    ship.shot = host.spawn(Player);
    await network.advance(3000);
    host.off('tick', run);
    await network.advance(50);
    const miss = aim();
    await network.advance(50);
    host.despawn(ship.shot);
    await network.advance(60);
    expect([ship.shot, miss()]).toEqual([null, expect.closeTo(0, 0)]);
  });
});

describe.each([
  ['the host to a guest', 0, 2],
  ['a guest to the host', 2, 0],
  ['a guest to another', 2, 3],
])('a target that passes from %s', (_, giver, taker) => {
  // At 100 ms the members' ticks are in step, which is the best case.
  test.each([
    [100, 15],
    [110, 45],
  ])('is rewound to where it was seen by shots that are on their way for %i ms', async (latencyMs, maxMiss) => {
    const party = new Party({ latencyMs });
    const rooms = await party.gather(4);
    const [host, shooter] = rooms;
    const [atHost, atShooter] = rooms.map((room) => compensateLag(room, { replicas: [Crate] }));
    rooms[giver].spawn(Crate);
    for (const room of rooms) {
      room.on('tick', () => {
        for (const crate of room.all(Crate)) if (crate.hasAuthority) crate.x += 15;
      });
    }
    await party.network.advance(1000);
    const misses: number[] = [];
    host.handle(shoot, ({ x, viewTime }, { from }) => {
      misses.push(Math.round(Math.abs(atHost.seenBy(from, host.all(Crate)[0], viewTime).x - x)));
    });
    const fire = () => {
      const { x, y } = shooter.smoothed(shooter.all(Crate)[0]);
      shooter.call(shoot, { x, y, viewTime: atShooter.viewTime() });
    };
    await party.frames(3000, fire);
    misses.length = 0;
    host.setOwner(host.all(Crate)[0], rooms[taker].id);
    await party.frames(1000, fire);
    // The first round trip's shots left before the news. Later ones saw it wait, off its course.
    expect(Math.max(...misses.slice(0, 10))).toBeLessThan(2);
    expect(Math.max(...misses)).toBeLessThanOrEqual(maxMiss);
    expect(Math.max(...misses.slice(-20))).toBeLessThan(2);
  });
});

test('a host that starts compensating after its guests rewinds as well', async () => {
  const party = new Party({ latencyMs: 100 });
  const [host, shooter, target] = await party.gather(3);
  const atShooter = compensateLag(shooter, { replicas: [Player] });
  runInCircles(target);
  await party.network.advance(1000);
  const look = () => shooter.smoothed(shooter.all(Player)[0]);
  await party.frames(10_000, look);
  const atHost = compensateLag(host, { replicas: [Player] });
  await party.frames(6000, look);
  const [seen, viewTime] = [{ ...look() }, atShooter.viewTime()];
  await party.network.advance(100);
  const { x, y } = atHost.seenBy('p1', host.all(Player)[0], viewTime);
  expect(Math.hypot(x - seen.x, y - seen.y)).toBeLessThan(HIT_RADIUS);
});

test('after stop() an entity is given as it is, and not as it last was', async () => {
  const party = new Party();
  const [host] = await party.gather(2);
  const rewind = compensateLag(host, { replicas: [Player] });
  runInCircles(host);
  await party.network.advance(1000);
  rewind.stop();
  await party.network.advance(2000);
  const [target] = host.all(Player);
  expect(rewind.seenBy('p1', target).x).toBe(target.x);
});

test('after stop() a stamp sends nothing', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const onReport = vi.fn();
  host.handle(VIEW_REPORT, onReport);
  const rewind = compensateLag(guest, { replicas: [Player] });
  rewind.stop();
  await party.frames(1500, rewind.viewTime);
  expect(onReport).not.toHaveBeenCalled();
});

test.each([false, true])('a second compensateLag leaves the first working (stopped: %s)', async (isStopped) => {
  const party = new Party({ latencyMs: 100 });
  const rooms = await party.gather(3);
  const [host, shooter, target] = rooms;
  const [atHost, atShooter] = rooms.map((room) => compensateLag(room, { replicas: [Player] }));
  const others = rooms.map((room) => compensateLag(room, { replicas: [Crate], maxRewindMs: 200 }));
  if (isStopped) for (const other of others) other.stop();
  runInCircles(target);
  await party.network.advance(1000);
  const look = () => shooter.smoothed(shooter.all(Player)[0]);
  await party.frames(2000, look);
  const [seen, viewTime] = [{ ...look() }, atShooter.viewTime()];
  await party.network.advance(100);
  const { x, y } = atHost.seenBy('p1', host.all(Player)[0], viewTime);
  expect(Math.hypot(x - seen.x, y - seen.y)).toBeLessThan(HIT_RADIUS);
});

test.each([
  ['a hole, as from a circular import,', undefined],
  ['an arrow, as field.ref takes,', () => Crate],
])('a list of types with %s is refused', async (_, mistake) => {
  const room = await new Party().join('host');
  expect(() => compensateLag(room, { replicas: [Player, mistake as never] })).toThrow(withCode('invalid-argument'));
});
