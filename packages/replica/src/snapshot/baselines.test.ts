import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { seeded } from '../testing/party.ts';
import { type Parcel, Wire } from '../testing/wire.ts';

const Walker = defineReplica('Walker', { x: field.int(), speed: field.int() });

/** A server and a client whose snapshots arrive before the next tick, unless the test holds them up. */
function connect(count: number, Type = Walker) {
  const wire = new Wire();
  const server = wire.add('server', { role: 'server', replicas: [Type] });
  const client = wire.add('client', { role: 'client', replicas: [Type] });
  const walkers = Array.from({ length: count }, () => server.spawn(Type));
  server.pushConnection('client');
  client.pushConnection('server');
  wire.drain();
  const random = seeded(1);
  const held: Parcel[] = [];
  /** Moves some walkers, and holds up the first `holdCount` snapshots. Returns the bytes of all. */
  const tick = (moving = walkers, holdCount = 0) => {
    for (const walker of moving) {
      walker.speed += Math.round(random() * 20 - 10);
      walker.x += walker.speed;
    }
    server.update();
    let bytes = 0;
    wire.drain((parcel) => {
      bytes += parcel.data.length;
      if (parcel.serial !== undefined && holdCount-- > 0) held.push(parcel);
      else expect(wire.deliver(parcel)).toBe(true);
    });
    return bytes;
  };
  const expectInStep = () =>
    expect(client.all().map((walker) => ({ ...walker }))).toEqual(walkers.map((walker) => ({ ...walker })));
  return { wire, walkers, held, tick, expectInStep };
}

it('sends no more while an old snapshot is held up, once later ones have arrived', () => {
  const bytesAfter = (holdCount: number) => {
    const { walkers, tick, expectInStep } = connect(400);
    for (let count = 0; count < 30; count++) tick();
    tick(walkers, holdCount);
    for (let count = 0; count < 3; count++) tick();
    const bytes = Array.from({ length: 10 }, () => tick()).reduce((sum, each) => sum + each);
    expectInStep();
    return bytes;
  };
  expect(bytesAfter(1) / bytesAfter(0)).toBeLessThan(1.02);
});

it.each([1, 2, 31, 32, 33, 70])('codes nothing against a snapshot that %i later ones have overtaken', (ticks) => {
  const { walkers, tick, expectInStep } = connect(2);
  const [sleeper, runner] = walkers;
  for (let count = 0; count < 10; count++) tick();
  tick(walkers, 1);
  // A walker that has stopped is sent once more, to say so.
  tick([runner], 1);
  for (let count = 0; count < ticks; count++) tick([runner]);
  tick([sleeper]);
  expectInStep();
});

it('sends the last state again if it comes so late that its own baseline is forgotten', () => {
  const { wire, walkers, held, tick, expectInStep } = connect(2);
  const [runner] = walkers;
  for (let count = 0; count < 10; count++) tick();
  tick(walkers, 1);
  tick([runner], 1);
  for (let count = 0; count < 20; count++) tick([runner]);
  expect(held.map((parcel) => wire.deliver(parcel))).toEqual([false, false]);
  tick([]);
  expectInStep();
});

it.each([
  ['that never stop', () => true],
  ['that wake from long rests', (index: number, count: number) => (count + 7 * index) % 100 < 20],
])('soon takes snapshots that come 12 ticks late, of walkers %s', (_, moves) => {
  const { wire, walkers, held, tick } = connect(20);
  const taken: boolean[] = [];
  for (let count = 0; count < 800; count++) {
    tick(
      walkers.filter((_, index) => moves(index, count)),
      count % 13 === 0 ? 1 : 0,
    );
    if (count % 13 === 12) taken.push(...held.splice(0).map((parcel) => wire.deliver(parcel)));
  }
  expect(taken.length).toBeGreaterThan(50);
  expect(taken.lastIndexOf(false)).toBeLessThan(8);
});

it('keeps as long a history through states that are too large for a snapshot', () => {
  const Porter = defineReplica('Porter', { ...Walker.fields, load: field.bytes() });
  const { wire, walkers, held, tick } = connect(2, Porter);
  const [runner, porter] = walkers;
  const random = seeded(2);
  const isTakenLate = (walker: typeof runner, ticks: number, change = () => {}) => {
    tick([walker], 1);
    for (let count = 0; count < ticks; count++) {
      change();
      tick([walker]);
    }
    return held.splice(0).map((parcel) => wire.deliver(parcel));
  };
  for (let count = 0; count < 4; count++) expect(isTakenLate(runner, 25)).toEqual([false]);
  const reload = () => Object.assign(porter, { load: Uint8Array.from({ length: 1000 }, () => random() * 256) });
  expect(isTakenLate(porter, 12, reload)).toEqual([true]);
});
