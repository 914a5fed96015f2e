import { normQuat, vector } from '@rallynet/bitstream';
import type { Field } from '@rallynet/replica';
import { describe, expect, test } from 'vitest';
import {
  type BitType,
  bool,
  defineReplica,
  f64,
  field,
  predict,
  quantizedFloat,
  type Room,
  type RoomOptions,
  struct,
  u32,
} from '../index.ts';
import { BAD_WIFI, FRAME_MS, Party, Player, position, seeds, withCode } from '../testing/party.ts';
import { inputCapacity } from './input-buffer.ts';
import { defineInputRpc } from './input-message.ts';

const Ship = defineReplica(
  'Ship',
  {
    x: position(),
    speed: field.float({ min: -500, max: 500, step: 0.01 }),
    heading: field.angle({ bits: 12 }),
    steps: field.int(),
  },
  { authority: 'host' },
);
const input = struct({ thrust: quantizedFloat({ min: -1, max: 1, bits: 7 }), fire: bool });

function pilot(room: Room, stepRate = 60) {
  const controls = { thrust: 1, fire: false };
  const log = { sampled: 0, corrections: 0, shots: 0 };
  const prediction = predict(room, Ship, {
    input,
    stepRate,
    sample() {
      log.sampled++;
      const now = { ...controls };
      controls.fire = false;
      return now;
    },
    step(ship, { thrust }, stepSeconds) {
      ship.speed = ship.speed * 0.97 + thrust * 400 * stepSeconds;
      ship.heading += thrust * stepSeconds;
      ship.x += ship.speed * stepSeconds;
      ship.steps++;
    },
    onInput: (_, { fire }) => fire && log.shots++,
  });
  prediction.on('correction', () => log.corrections++);
  return { controls, log, prediction };
}

async function setUp(conditions: object, options: Partial<RoomOptions> = {}, guestStepRate = 60) {
  const party = new Party(conditions, { replicas: [Ship], ...options });
  const rooms = await party.gather(3);
  const pilots = rooms.map((room, index) => pilot(room, index === 2 ? guestStepRate : 60));
  for (const room of rooms) rooms[0].spawn(Ship, { x: 10_000 }, { owner: room.id });
  await party.network.advance(1500);
  const shipOf = (viewer: number, owner = viewer) =>
    rooms[viewer].all(Ship).find((ship) => ship.owner === `p${owner}`) as InstanceType<typeof Ship>;
  return { party, rooms, pilots, shipOf };
}

describe.each(['star', 'mesh'] as const)('in a %s', (topology) => {
  test.each(seeds(8))('input shows in the same step, and needs no correction (seed %i)', async (seed) => {
    const { party, pilots, shipOf } = await setUp({ seed, ...BAD_WIFI }, { topology });
    let frame = 0;
    await party.frames(15_000, () => {
      frame++;
      pilots.forEach(({ controls, prediction, log }, index) => {
        expect(prediction.state(shipOf(index)).steps).toBe(log.sampled);
        controls.thrust = Math.sin(frame / 7 + index);
        if (index === 1 && frame % 30 === 0 && frame <= 600) controls.fire = true;
      });
    });
    expect(pilots.map(({ log }) => log.corrections)).toEqual([0, 0, 0]);
    expect(pilots.map(({ log }) => log.shots)).toEqual([20, 0, 0]);
    expect(pilots[1].log.sampled - shipOf(0, 1).steps).toBeLessThan(20);
  });
});

test('what is drawn answers a key within a frame, unless prediction is off', async () => {
  const { party, rooms, pilots, shipOf } = await setUp(BAD_WIFI);
  const delayMs = async () => {
    pilots[1].controls.thrust = 1;
    await party.frames(4000, () => rooms[1].smoothed(shipOf(1)));
    const startMs = party.network.clock.now();
    const { speed } = rooms[1].smoothed(shipOf(1));
    pilots[1].controls.thrust = -1;
    while (rooms[1].smoothed(shipOf(1)).speed > speed - 0.5) await party.network.advance(1);
    return party.network.clock.now() - startMs;
  };
  expect(await delayMs()).toBeLessThan(FRAME_MS + 3);
  pilots[1].prediction.enabled = false;
  expect(await delayMs()).toBeGreaterThan(200);
});

test('a disagreement is corrected once and eased out, and a teleport is not eased', async () => {
  const { party, rooms, pilots, shipOf } = await setUp(BAD_WIFI);
  await party.network.advance(3000);
  const leaps = async () => {
    const steps: number[] = [];
    let lastX = rooms[1].smoothed(shipOf(1)).x;
    await party.frames(1500, () => {
      const { x } = rooms[1].smoothed(shipOf(1));
      steps.push(x - lastX);
      lastX = x;
    });
    expect(Math.abs(lastX - pilots[1].prediction.state(shipOf(1)).x)).toBeLessThan(4);
    return Math.max(...steps);
  };
  shipOf(0, 1).x += 120;
  expect(await leaps()).toBeLessThan(15);
  expect(pilots[1].log.corrections).toBe(1);
  shipOf(0, 1).x += 120;
  rooms[0].teleport(shipOf(0, 1));
  expect(await leaps()).toBeGreaterThan(115);
});

test('a client that sends four times the inputs moves no faster', async () => {
  const { party, pilots, shipOf } = await setUp(BAD_WIFI, {}, 240);
  const before = shipOf(0, 2).steps;
  await party.network.advance(20_000);
  expect(pilots[2].log.sampled).toBeGreaterThan(1500);
  expect(shipOf(0, 2).steps - before).toBeLessThanOrEqual(20 * 60 * 1.01);
  expect(shipOf(0, 2).steps).toBeLessThanOrEqual(21.5 * 60 * 1.001);
});

test('a step rate that is no multiple of the tick rate loses no input', async () => {
  const party = new Party(undefined, { replicas: [Ship] });
  const rooms = await party.gather(2);
  const [, { log }] = rooms.map((room) => pilot(room, 30));
  const ship = rooms[0].spawn(Ship, {}, { owner: 'p1' });
  await party.network.advance(3000);
  expect(log.sampled).toBeGreaterThan(80);
  expect(log.sampled - ship.steps).toBeLessThan(6);
});

test('the host runs inputs evenly in spite of jitter', async () => {
  const { party, rooms, shipOf } = await setUp(BAD_WIFI);
  const counts: number[] = [];
  rooms[0].on('tick', () => counts.push(shipOf(0, 1).steps));
  await party.network.advance(30_000);
  const uneven = counts.slice(1).filter((count, index) => count - counts[index] !== 3);
  expect(uneven.length / counts.length).toBeLessThan(0.05);
});

test('after an outage no input is lost, and the delay returns to normal', async () => {
  const { party, pilots, shipOf } = await setUp({ latencyMs: 30 });
  party.network.setConditions({ loss: 1 });
  await party.network.advance(1500);
  party.network.setConditions({ loss: 0 });
  await party.network.advance(10_000);
  expect(pilots[1].log.corrections).toBe(0);
  expect(pilots[1].log.sampled - shipOf(0, 1).steps).toBeLessThan(12);
});

test('input numbers wrap around without a correction', async () => {
  const party = new Party({ latencyMs: 30 }, { replicas: [Ship] });
  const rooms = await party.gather(2);
  const [, { log }] = rooms.map((room) => pilot(room, 240));
  const ship = rooms[0].spawn(Ship, {}, { owner: 'p1' });
  rooms[0].replicas.on('warning', () => {});
  await party.network.advance(280_000);
  expect([ship.steps > 65_536, log.corrections]).toEqual([true, 0]);
});

test.each(seeds(4))('prediction carries on under a new host (seed %i)', async (seed) => {
  const { party, rooms, pilots, shipOf } = await setUp({ seed, ...BAD_WIFI });
  party.closeTab(rooms[0]);
  await party.settle();
  await party.network.advance(8000);
  const corrections = pilots.map(({ log }) => log.corrections);
  const steps = shipOf(1, 2).steps;
  await party.network.advance(5000);
  expect(pilots.map(({ log }) => log.corrections)).toEqual(corrections);
  expect(shipOf(1, 2).steps - steps).toBeGreaterThan(290);
  for (const index of [1, 2])
    expect(pilots[index].prediction.state(shipOf(index)).steps - shipOf(1, index).steps).toBeLessThan(30);
});

test('a bad input is reported and skipped, and stop() ends the stepping', async () => {
  const { party, pilots } = await setUp({ latencyMs: 20 });
  pilots[1].controls.thrust = Number.NaN;
  await party.network.advance(FRAME_MS);
  pilots[1].prediction.stop();
  const { sampled } = pilots[1].log;
  await party.network.advance(500);
  expect([party.takeErrors(), pilots[1].log.sampled]).toEqual([[withCode('invalid-value')], sampled]);
});

test('only host-run types can be predicted', async () => {
  const room = await new Party().join('a');
  expect(() => predict(room, Player, { input, step() {} })).toThrow(withCode('invalid-argument'));
  expect(() => predict(room, Ship, { input, step() {}, stepRate: 241 })).toThrow(withCode('invalid-argument'));
  expect(() => predict(room, Ship, { input, step() {}, sample: 3 })).toThrow('sample must be a function');
  expect(() => predict(room, Ship, { input, step() {}, onInput: 3 })).toThrow('onInput must be a function');
});

test('stop() inside sample takes effect at once, for every entity', async () => {
  const party = new Party(undefined, { replicas: [Ship] });
  const [host, guest] = await party.gather(2);
  let sampled = 0;
  const prediction = predict(guest, Ship, {
    input: bool,
    sample() {
      if (++sampled === 21) prediction.stop();
      return true;
    },
    step() {},
  });
  const ships = seeds(2).map(() => host.spawn(Ship, {}, { owner: 'p1' }));
  await party.network.advance(1000);
  ships[1].x = 500;
  await party.network.advance(300);
  expect([sampled, guest.smoothed(guest.all(Ship)[1]).x]).toEqual([21, 500]);
});

test('a player gets 2 s of inputs ahead of the host, and then waits', async () => {
  const { party, pilots, shipOf } = await setUp({ latencyMs: 20 }, { hostTimeoutMs: 9000 });
  party.network.setConditions({ loss: 1 });
  await party.network.advance(3000);
  expect(pilots[1].log.sampled - shipOf(1).steps).toBe(120);
});

test.each([
  [60, 10],
  [10, 60],
])('a host at %i ticks a second and a guest at %i agree', async (hostRate, guestRate) => {
  const party = new Party(BAD_WIFI, { replicas: [Ship] });
  const host = await party.join('p0', { tickRate: hostRate });
  const guest = await party.join('p1', { tickRate: guestRate });
  const [, { log }] = [host, guest].map((room) => pilot(room));
  const ship = host.spawn(Ship, {}, { owner: 'p1' });
  await party.network.advance(5000);
  expect([log.corrections, ship.steps > 240]).toEqual([0, true]);
});

test('no input is lost to a successor that was no standby, however far the numbering has run', async () => {
  const party = new Party({ latencyMs: 50 }, { replicas: [Ship], standbys: 0 });
  const rooms = await party.gather(3);
  let sampled = 0;
  let isPlaying = true;
  const sample = () => (isPlaying ? ++sampled > 0 : undefined);
  for (const room of rooms)
    predict(room, Ship, { input: bool, stepRate: 240, sample, step: (ship) => void ship.steps++ });
  rooms[0].spawn(Ship, {}, { owner: 'p2' });
  // Past half of the 16-bit range, a 0 looks like a later number.
  await party.network.runUntil(() => sampled > 33_000);
  party.crash(rooms[0]);
  await party.network.advance(12_000);
  isPlaying = false;
  await party.network.advance(5000);
  expect(rooms[1].all(Ship)[0].steps).toBe(sampled);
});

test.each([
  ['NaN', Number.NaN, 'value-invalid', 10_000],
  ['a number out of range', 50_000, 'value-clamped', 40_000],
])('a step that gives %s warns once, and both ends carry on alike', async (_, x, code, expected) => {
  const party = new Party({ latencyMs: 20 }, { replicas: [Ship] });
  const rooms = await party.gather(2);
  const warnings = rooms.map((): unknown[] => []);
  const predictions = rooms.map((room, index) => {
    room.replicas.on('warning', (warning) => warnings[index].push(warning));
    return predict(room, Ship, {
      input: bool,
      sample: () => true,
      step: (ship) => void Object.assign(ship, { x, steps: ship.steps + 1 }),
    });
  });
  const ship = rooms[0].spawn(Ship, { x: 10_000 }, { owner: 'p1' });
  await party.network.advance(1000);
  expect(ship.steps).toBeGreaterThan(40);
  expect([ship.x, predictions[1].state(rooms[1].all(Ship)[0]).x]).toEqual([expected, expected]);
  for (const each of warnings) expect(each).toMatchObject([{ code, message: expect.stringContaining('Ship.x') }]);
});

test('NaN that the host writes between steps does not move a predicted entity', async () => {
  const party = new Party({ latencyMs: 20 }, { replicas: [Ship] });
  const rooms = await party.gather(2);
  for (const room of rooms) {
    room.replicas.on('warning', () => {});
    predict(room, Ship, { input: bool, sample: () => true, step: (ship) => void ship.x++ });
  }
  const ship = rooms[0].spawn(Ship, { x: 10_000 }, { owner: 'p1' });
  await party.network.advance(500);
  const before = ship.x;
  ship.x = Number.NaN;
  await party.network.advance(200);
  expect(ship.x).toBeGreaterThan(before);
});

test.each([0, 50, 1000])(
  'no input is lost by a prediction that starts %i ms after another stopped',
  async (pauseMs) => {
    const party = new Party({ latencyMs: 80 }, { replicas: [Ship] });
    const [host, guest] = await party.gather(2);
    let sampled = 0;
    const ran: number[] = [];
    const start = (room: Room) =>
      predict(room, Ship, {
        input: u32,
        sample: () => ++sampled,
        step: (ship) => void ship.steps++,
        onInput: (_, number) => ran.push(number),
      });
    const [, first] = [host, guest].map(start);
    const ship = host.spawn(Ship, {}, { owner: guest.id });
    await party.network.advance(3000);
    first.stop();
    await party.network.advance(pauseMs);
    const before = sampled;
    const second = start(guest);
    await party.network.advance(2000);
    expect(ran.filter((number) => number > before).slice(0, 60)).toEqual(seeds(60).map((count) => before + count));
    expect(second.state(guest.all(Ship)[0]).steps).toBe(ship.steps + sampled - (ran.at(-1) as number));
  },
);

test('no input is lost by a prediction that starts after another stopped inside sample', async () => {
  const party = new Party({ latencyMs: 80 }, { replicas: [Ship] });
  const [host, guest] = await party.gather(2);
  const ran: number[] = [];
  predict(host, Ship, { input: u32, step() {}, onInput: (_, number) => ran.push(number) });
  for (const stopAt of [20, 21, 22, 23]) {
    let sampled = 0;
    const first = predict(guest, Ship, {
      input: u32,
      sample() {
        if (++sampled === stopAt) first.stop();
        return 0;
      },
      step() {},
    });
    const ship = host.spawn(Ship, {}, { owner: guest.id });
    await party.network.runUntil(() => sampled === stopAt);
    let count = 0;
    const second = predict(guest, Ship, { input: u32, sample: () => ++count, step() {} });
    await party.network.advance(1000);
    expect(ran.filter(Boolean).slice(0, 10)).toEqual(seeds(10));
    second.stop();
    host.despawn(ship);
    await party.network.advance(500);
    ran.length = 0;
  }
});

test('what onInput does to an input does not reach the next of a held key', async () => {
  const party = new Party({ latencyMs: 80 }, { replicas: [Ship] });
  const rooms = await party.gather(2);
  const fired = new Set<boolean>();
  for (const room of rooms) {
    predict(room, Ship, {
      input,
      sample: () => ({ thrust: 0, fire: true }),
      step: () => {},
      onInput(_, controls) {
        fired.add(controls.fire);
        controls.fire = false;
      },
    });
  }
  rooms[0].spawn(Ship, {}, { owner: 'p1' });
  await party.network.advance(1000);
  expect([...fired]).toEqual([true]);
});

test("state() gives the newest state of another player's entity", async () => {
  const { pilots, shipOf } = await setUp({ latencyMs: 20 });
  expect(shipOf(1, 2).steps).toBeGreaterThan(0);
  expect({ ...pilots[1].prediction.state(shipOf(1, 2)) }).toEqual({ ...shipOf(1, 2) });
});

test('sample may read what is drawn, and still runs once a step', async () => {
  const party = new Party(undefined, { replicas: [Ship] });
  const room = await party.join('host');
  const drawn: number[] = [];
  predict(room, Ship, {
    input: bool,
    sample: (ship) => drawn.push(room.smoothed(ship).x) > 0,
    step: (ship) => void ship.x++,
  });
  room.spawn(Ship);
  await party.network.advance(1005);
  expect([drawn.length, drawn.at(-1)]).toEqual([60, expect.closeTo(59, -0.5)]);
});

test.each(['despawns', 'gives away'])('no further input runs on an entity that onInput %s', async (what) => {
  const party = new Party(undefined, { replicas: [Ship] });
  const [host, guest] = await party.gather(2);
  const options = { input: bool, step: (ship) => void ship.steps++ };
  predict(guest, Ship, { ...options, sample: () => true });
  predict(host, Ship, {
    ...options,
    onInput(ship) {
      if (ship.steps !== ship.x) return;
      if (what === 'despawns') host.despawn(ship);
      else host.setOwner(ship, host.id);
    },
  });
  // A tick runs three inputs, so one of these ends at each place in it.
  const ships = [10, 11, 12].map((x) => host.spawn(Ship, { x }, { owner: guest.id }));
  await party.network.advance(1000);
  expect(ships.map(({ steps }) => steps)).toEqual([10, 11, 12]);
});

test('an entity that changes hands is predicted by its present owner alone', async () => {
  const { party, rooms, pilots, shipOf } = await setUp({ latencyMs: 50 });
  const copies = rooms.map((_, viewer) => shipOf(viewer, 1));
  for (const [owner, other] of [
    [2, 1],
    [1, 2],
  ]) {
    rooms[0].setOwner(copies[0], rooms[owner].id);
    const before = copies[0].steps;
    await party.frames(2000, () => rooms[other].smoothed(copies[other]));
    const { steps } = copies[0];
    expect(steps - before).toBeGreaterThan(100);
    expect(pilots[owner].prediction.state(copies[owner]).steps).toBeGreaterThan(steps);
    expect(pilots[other].prediction.state(copies[other]).steps).toBe(copies[other].steps);
    expect(rooms[other].smoothed(copies[other]).steps).toBeCloseTo(steps - 6, -1);
  }
});

describe('inputs made by hand', () => {
  const rpc = defineInputRpc('Ship', input, inputCapacity(60));
  const shots = (networkId: number, count = 5) => ({
    networkId,
    first: 1000,
    runs: [{ count, input: { thrust: -1, fire: true } }],
  });

  test("neither drive another player's entity nor disturb it", async () => {
    const { party, rooms, pilots, shipOf } = await setUp({ latencyMs: 20 });
    const ship = shipOf(0, 1);
    const before = ship.steps;
    await party.frames(1000, () => rooms[2].call(rpc, shots(ship.networkId)));
    expect([pilots[0].log.shots, pilots[1].log.corrections]).toEqual([0, 0]);
    expect(ship.steps - before).toBeGreaterThan(55);
  });

  test('do not run on an entity of another type', async () => {
    const Mine = defineReplica('Mine', { x: position() }, { authority: 'host' });
    const { party, rooms, pilots } = await setUp({ latencyMs: 20 }, { replicas: [Ship, Mine] });
    const mine = rooms[0].spawn(Mine, { x: 5 }, { owner: 'p1' });
    await party.network.run(rooms[1].call(rpc, shots(mine.networkId)));
    await party.network.advance(200);
    expect([pilots[0].log.shots, mine.x]).toEqual([0, 5]);
  });

  test('do not run on a guest', async () => {
    const { party, rooms, pilots, shipOf } = await setUp({ latencyMs: 20 });
    await party.network.run(rooms[2].call(rpc, shots(shipOf(2).networkId), { to: 'p1' }));
    await party.network.advance(200);
    expect(pilots[1].log.shots).toBe(0);
  });

  test('are cut to the backlog, whatever count they claim', async () => {
    const party = new Party(undefined, { replicas: [Ship] });
    const [host, guest] = await party.gather(2);
    const { log } = pilot(host);
    const ship = host.spawn(Ship, { x: 10_000 }, { owner: 'p1' });
    await party.network.run(guest.call(rpc, shots(ship.networkId, 2 ** 40)));
    await party.network.advance(3000);
    expect(log.shots).toBe(inputCapacity(60));
  });
});

/** Drives one field of a guest's car for 3 s. Returns the corrections, and each value that the host's field took. */
async function drive<T, Input>(
  value: Field<T>,
  input: BitType<Input>,
  sample: (count: number) => Input,
  step: (value: T, input: Input) => T,
) {
  const Car = defineReplica('Car', { value, steps: field.int() }, { authority: 'host' });
  const party = new Party({ seed: 1, ...BAD_WIFI }, { replicas: [Car] });
  const rooms = await party.gather(2);
  const log = { corrections: 0, values: [] as unknown[] };
  let count = 0;
  for (const room of rooms) {
    predict(room, Car, {
      input,
      sample: () => sample(count++),
      step: (car, input) => Object.assign(car, { value: step(car.value as T, input), steps: car.steps + 1 }),
    }).on('correction', () => log.corrections++);
  }
  const car = rooms[0].spawn(Car, {}, { owner: 'p1' });
  car.onChange('value', (value) => log.values.push(value));
  await party.network.runUntil(() => car.steps >= 180);
  return log;
}

describe('host and player agree on', () => {
  test('a rotation whose two largest components are nearly equal', async () => {
    const pose = field.struct({ turn: field.quaternion(), x: field.float() });
    const log = await drive(
      pose,
      u32,
      (count) => count,
      ({ turn, x }, count) => ({
        turn: { x: 0.2 + Math.sin(count) / 50, y: 0.7, z: 0.1, w: 0.7 },
        x: x + turn.y,
      }),
    );
    expect(log.corrections).toBe(0);
  });

  test('a value that each rounding moves again', async () => {
    const place = field.of(vector, { default: { x: -56.7, y: 16.3, z: 1 } });
    const log = await drive(
      place,
      bool,
      () => true,
      (at) => ({ ...at, z: at.z + 0.1 }),
    );
    expect(log.corrections).toBe(0);
  });

  test('such a value at rest, which stays where it is', async () => {
    const spin = field.of(normQuat, { default: { x: 0.876, y: 0.319, z: 0.263, w: 0.248 } });
    expect(
      await drive(
        spin,
        bool,
        () => true,
        (same) => same,
      ),
    ).toEqual({ corrections: 0, values: [] });
  });

  test('an input that each rounding moves again', async () => {
    const log = await drive(
      field.float(),
      vector,
      (count) => ({ x: Math.sin(count), y: 2, z: 3 }),
      (x, push) => x + push.x,
    );
    expect(log.corrections).toBe(0);
  });

  test('a NaN in a field that can hold one', async () => {
    const log = await drive(
      field.of(f64, { default: Number.NaN }),
      bool,
      () => true,
      (same) => same,
    );
    expect(log.corrections).toBe(0);
  });

  test('a value that has no properties to compare', async () => {
    const date: BitType<Date> = {
      write: (stream, value) => stream.write(f64, value.getTime()),
      read: (stream) => new Date(stream.read(f64)),
    };
    const log = await drive(
      field.of(date, { default: new Date(0) }),
      bool,
      () => true,
      () => new Date(5),
    );
    expect(log).toEqual({ corrections: 0, values: [new Date(5)] });
  });
});

test('the delay returns to normal after an outage on an uplink that is a third full', async () => {
  const party = new Party({ seed: 1, ...BAD_WIFI }, { replicas: [Ship], tickRate: 60 });
  const rooms = await party.gather(2);
  let sampled = 0;
  // A mouse gives a different input at every step.
  for (const room of rooms)
    predict(room, Ship, { input: f64, sample: () => ++sampled, step: (ship) => void ship.steps++ });
  const ship = rooms[0].spawn(Ship, {}, { owner: 'p1' });
  party.network.setConditions({ ...BAD_WIFI, bytesPerSecond: 32_000 }, { from: 'p1', to: 'p0' });
  await party.network.advance(5000);
  expect(sampled - ship.steps).toBeLessThan(20);
  party.network.partition(['p1']);
  await party.network.advance(2000);
  party.network.heal();
  await party.network.advance(30_000);
  expect(sampled - ship.steps).toBeLessThan(20);
});

test('no input is lost to a host that freezes just after spawning the entity', async () => {
  const party = new Party({ seed: 1, ...BAD_WIFI }, { replicas: [Ship] });
  const rooms = await party.gather(2);
  let sampled = 0;
  const sample = () => (sampled < 500 ? ++sampled > 0 : undefined);
  for (const room of rooms) predict(room, Ship, { input: bool, sample, step: (ship) => void ship.steps++ });
  const ship = rooms[0].spawn(Ship, {}, { owner: 'p1' });
  await party.network.advance(60);
  party.network.stall('p0', 1500);
  await party.network.advance(15_000);
  expect(ship.steps).toBe(500);
});

test('an entity moves on under a successor that was no standby, when its input numbers are about to wrap', async () => {
  const party = new Party({ latencyMs: 50 }, { replicas: [Ship], standbys: 0 });
  const rooms = await party.gather(3);
  let sampled = 0;
  const sample = () => (sampled < 66_000 ? ++sampled > 0 : undefined);
  for (const room of rooms)
    predict(room, Ship, { input: bool, stepRate: 240, sample, step: (ship) => void ship.steps++ });
  rooms[0].spawn(Ship, {}, { owner: 'p2' });
  // From here, the successor's 0 is between one and two backlogs ahead.
  await party.network.runUntil(() => sampled > 64_700);
  party.crash(rooms[0]);
  await party.network.advance(20_000);
  expect(rooms[1].all(Ship)[0].steps).toBe(66_000);
});
