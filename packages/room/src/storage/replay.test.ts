import { readFileSync } from 'node:fs';
import { BitStream, utf8, varUint } from '@rallynet/bitstream';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bool, defineReplica, field, openReplay, predict, record } from '../index.ts';
import { BAD_WIFI, Party, Player, position, seeds, withCode } from '../testing/party.ts';
import { seal } from './envelope.ts';
import { RECORDING } from './recorder.ts';
import { type Shape, writeShape } from './shape.ts';
import { ADA, Coin, Hero, playSampleGame, replicas } from './testing/sample-game.ts';

const fixture = () => readFileSync(new URL('testing/recording-v1.bin', import.meta.url));

describe.each([
  ['a fresh recording', async () => (await playSampleGame()).recording, 12_010],
  ['a recording of format 1', async () => fixture(), 12_000],
])('%s', (_, getBytes, durationMs) => {
  test('shows each moment, in whatever order they are sought', async () => {
    const replay = openReplay(await getBytes(), { replicas });
    expect(replay.durationMs).toBe(durationMs);
    const ada = replay.all(Hero)[0];
    for (const index of seeds(241)) {
      const tick = (index * 97) % 241;
      replay.seek(tick * 50 + 25);
      const [coin, ...visitors] = replay.all(Coin);
      const x = tick + (tick >= 200 ? 1000 : 0);
      expect([coin.x, replay.smoothed(coin).x]).toEqual([x, tick === 199 || tick === 240 ? x : x + 0.5]);
      expect(visitors.map(({ owner }) => owner)).toEqual(tick < 40 || tick >= 80 ? [] : [tick < 60 ? 'p0' : 'p1']);
      expect(ada.stats.titles).toHaveLength(tick < 150 ? 3 : 4);
    }
    replay.seek(-1);
    expect([replay.timeMs, { ...ada, rival: null, slots: null }]).toEqual([0, { ...ADA, rival: null, slots: null }]);
    expect(ada.rival).toBe(replay.all(Hero)[1]);
  });
});

test("playing others' entities writes nothing to the console", () => {
  const spies = [vi.spyOn(console, 'warn'), vi.spyOn(console, 'error')];
  onTestFinished(() => void vi.restoreAllMocks());
  openReplay(fixture(), { replicas }).seek(3500);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test('seeking tells of entities that come and go', () => {
  const replay = openReplay(fixture(), { replicas });
  const log: string[] = [];
  replay.on('spawn', (coin) => log.push(`+${coin.x}`)).on('despawn', (coin) => log.push(`-${coin.x}`));
  for (const timeMs of [2500, 3500, 9000, 2500, 0]) replay.seek(timeMs);
  expect(log).toEqual(['+999', '-999', '+999', '-999']);
  expect(() => replay.seek(Number.NaN)).toThrow(withCode('invalid-argument'));
  expect(() => replay.smoothed(undefined as never)).toThrow(withCode('invalid-argument'));
});

test('a recording opens after its fields change, and a damaged one does not', () => {
  const NewCoin = defineReplica('Coin', { worth: field.int({ default: 3 }), x: field.float() });
  const replay = openReplay(fixture(), { replicas: [NewCoin], skipUnknownTypes: true });
  replay.seek(500);
  expect({ ...replay.all(NewCoin)[0] }).toEqual({ worth: 3, x: 10 });
  expect(() => openReplay(fixture(), { replicas: [NewCoin] })).toThrow(withCode('incompatible-file'));
  expect(() => openReplay(fixture().subarray(0, -1), { replicas })).toThrow(withCode('damaged-file'));
  expect(() => openReplay(fixture().fill(0, 500, 600), { replicas })).toThrow(withCode('damaged-file'));
});

test("a guest's recording is free of the network's jitter, and outlives the host", async () => {
  const party = new Party(BAD_WIFI);
  const [host, mover, guest] = await party.gather(3);
  const runner = mover.spawn(Player);
  mover.on('tick', () => (runner.x += 10));
  await party.network.advance(2000);
  const recorder = record(guest);
  await party.network.advance(10_000);
  party.crash(host);
  await party.network.advance(10_000);
  await party.network.run(guest.leave());

  const replay = openReplay(recorder.stop(), { replicas: [Player] });
  const xAt = (timeMs: number) => {
    replay.seek(timeMs);
    return replay.all(Player)[0].x;
  };
  for (const tick of seeds(170)) expect(Math.abs(xAt(1050 + tick * 50) - xAt(1000 + tick * 50) - 10)).toBeLessThan(4);
  expect(runner.x - xAt(Infinity)).toBeLessThan(150);
});

test('a replay jumps from an entity to the next that has its id', async () => {
  const party = new Party({}, { replicas: [Player] });
  const host = await party.join('host');
  const place = (x: number) => host.replicas.reference(Object.assign(new Player(), { x }), { networkId: 7 });
  place(1000);
  const recorder = record(host);
  await party.network.advance(500);
  host.despawn(host.all(Player)[0]);
  place(0);
  await party.network.advance(500);
  const replay = openReplay(recorder.stop(), { replicas: [Player] });
  const xs = seeds(60).map((frame) => {
    replay.seek(frame * 16);
    return replay.smoothed(replay.all(Player)[0]).x;
  });
  expect([...new Set(xs)]).toEqual([1000, 0]);
});

describe('the last frame', () => {
  const endOf = (recording: Uint8Array) => {
    const replay = openReplay(recording, { replicas: [Player] });
    replay.seek(Infinity);
    return replay.all(Player).map((player) => replay.smoothed(player).name);
  };

  test.each([0, 20, 50])('has what was written %i ms into a tick, just before stop', async (elapsedMs) => {
    const party = new Party();
    const room = await party.join('host');
    const [winner, loser] = [room.spawn(Player), room.spawn(Player)];
    await party.network.run(new Promise((resolve) => room.once('tick', resolve)));
    const recorder = record(room);
    await party.network.advance(elapsedMs);
    winner.name = 'won';
    room.despawn(loser);
    const recording = recorder.stop();
    expect(endOf(recording)).toEqual(['won']);

    winner.name = 'later';
    await party.network.advance(200);
    await party.network.run(room.leave());
    expect(recorder.stop()).toEqual(recording);
  });

  test('has the change that made a guest stop, though smoothing has yet to show it', async () => {
    const party = new Party(BAD_WIFI);
    const [host, guest] = await party.gather(2);
    const runner = host.spawn(Player);
    host.on('tick', () => (runner.x += 10));
    await party.network.advance(2000);
    const recorder = record(guest);
    await party.network.advance(2000);
    runner.name = 'won';
    const stopped = new Promise<Uint8Array>((resolve) =>
      guest.all(Player)[0].onChange('name', () => resolve(recorder.stop())),
    );
    expect(endOf(await party.network.run(stopped))).toEqual(['won']);
  });

  const Ship = defineReplica(
    'Ship',
    { x: position(), score: field.int() },
    { authority: 'host', onOwnerLeave: 'keep' },
  );
  const Match = defineReplica('Match', { over: field.boolean() }, { authority: 'host' });

  async function recordFlight() {
    const party = new Party({ latencyMs: 75 }, { replicas: [Match, Ship] });
    const [host, guest] = await party.gather(2);
    const [, prediction] = [host, guest].map((room) =>
      predict(room, Ship, { input: bool, sample: () => true, step: (ship, _, seconds) => (ship.x += 200 * seconds) }),
    );
    const match = host.spawn(Match);
    const ship = host.spawn(Ship, {}, { owner: guest.id });
    await party.network.advance(2000);
    const recorder = record(guest);
    await party.network.advance(2000);
    return { party, host, guest, prediction, match, ship, recorder };
  }

  function finalScoreOf(recording: Uint8Array) {
    const replay = openReplay(recording, { replicas: [Match, Ship] });
    replay.seek(Infinity);
    return replay.all(Ship)[0].score;
  }

  test('has the score that came just after prediction stopped', async () => {
    const { party, guest, prediction, match, ship, recorder } = await recordFlight();
    const scored = new Promise((resolve) => guest.all(Match)[0].onChange('over', () => resolve(prediction.stop())));
    match.over = true;
    ship.score = 1;
    expect(finalScoreOf(await party.network.run(scored.then(() => recorder.stop())))).toBe(1);
  });

  test('has what a new host wrote to the ship that it had predicted', async () => {
    const { party, host, guest, recorder } = await recordFlight();
    const stopped = new Promise<Uint8Array>((resolve) =>
      guest.on('host', () => {
        guest.all(Ship)[0].score = 1;
        resolve(recorder.stop());
      }),
    );
    host.leave();
    expect(finalScoreOf(await party.network.run(stopped))).toBe(1);
  });

  test.each(['stop', 'leave'])('carries a predicted ship on, with its newest score, at %s', async (ending) => {
    const { party, guest, ship, recorder } = await recordFlight();
    ship.score = 1;
    const scored = new Promise((resolve) =>
      guest.all(Ship)[0].onChange('score', () => resolve(ending === 'stop' ? recorder.stop() : guest.leave())),
    );
    await party.network.run(scored);

    const replay = openReplay(recorder.stop(), { replicas: [Match, Ship] });
    const xs = [150, 100, 50, 1, 0].map((earlyMs) => {
      replay.seek(replay.durationMs - earlyMs);
      return replay.all(Ship)[0].x;
    });
    expect(xs).toEqual(xs.toSorted((a, b) => a - b));
    expect([xs[4] - xs[0] > 20, replay.all(Ship)[0].score]).toEqual([true, 1]);
  });

  test('is the world as it was on leaving, however much later stop comes', async () => {
    const party = new Party();
    const [host, guest] = await party.gather(2);
    host.spawn(Player, { name: 'stays' });
    const own = guest.spawn(Player);
    await party.network.advance(500);
    const recorder = record(guest);
    await party.network.advance(120);
    own.name = 'goes';
    await party.network.run(guest.leave());
    await party.network.advance(5000);
    expect(endOf(recorder.stop())).toEqual(['goes', 'stays']);
    expect(openReplay(recorder.stop(), { replicas: [Player] }).durationMs).toBe(120);
    expect(endOf(record(guest).stop())).toContain('goes');
  });

  test('is left out, with an error, if it does not fit', async () => {
    const party = new Party();
    const room = await party.join('host');
    const player = room.spawn(Player, { name: 'short' });
    const recorder = record(room, { maxBytes: 200 });
    player.name = 'long'.repeat(100);
    expect([endOf(recorder.stop()), endOf(recorder.stop())]).toEqual([['short'], ['short']]);
    expect(party.takeErrors()).toEqual([withCode('recording-full')]);
  });
});

test('a recording may be given room for 128 MiB, and no more', async () => {
  const room = await new Party().join('host');
  room.spawn(Player);
  expect(() => record(room, { maxBytes: 2 ** 27 + 1 })).toThrow(withCode('invalid-argument'));
  const replay = openReplay(record(room, { maxBytes: 2 ** 27 }).stop(), { replicas: [Player] });
  expect(replay.all(Player)).toHaveLength(1);
});

test('a moving entity costs under 4 bytes a tick, and a full recording keeps what it has', async () => {
  const party = new Party();
  const room = await party.join('host');
  const runners = seeds(100).map(() => room.spawn(Player));
  room.on('tick', () => runners.map((runner) => Object.assign(runner, { x: runner.x + 3, y: runner.y + 1 })));
  const [whole, capped] = [record(room), record(room, { maxBytes: 10_000 })];
  await party.network.advance(10_000);
  expect(whole.stop().length).toBeLessThan(4 * 100 * 200);
  expect(party.takeErrors()).toEqual([withCode('recording-full')]);
  const bytes = capped.stop();
  expect(bytes.length).toBeGreaterThan(9600);
  expect(bytes.length).toBeLessThanOrEqual(10_014);
  expect(openReplay(bytes, { replicas: [Player] }).durationMs).toBeGreaterThan(1000);
});

test('a value that no longer fits is refused on opening, however late in the recording it comes', async () => {
  const defineLamp = (colours: string[]) => defineReplica('Lamp', { bulbs: field.map(field.enum(colours)) });
  const Lamp = defineLamp(['red', 'amber', 'green']);
  const party = new Party({}, { replicas: [Lamp] });
  const room = await party.join('host');
  const lamp = room.spawn(Lamp);
  const recorder = record(room);
  for (const colour of ['red', 'green', 'red']) {
    await party.network.advance(200);
    lamp.bulbs.set('top', colour);
  }
  await party.network.advance(200);
  const recording = recorder.stop();
  expect(() => openReplay(recording, { replicas: [defineLamp(['red', 'amber'])] })).toThrow(
    withCode('incompatible-file'),
  );
  expect(openReplay(recording, { replicas: [defineLamp(['green', 'red'])] }).durationMs).toBeGreaterThan(700);
});

test('events stay paired when a listener seeks or throws', async () => {
  const party = new Party();
  const room = await party.join('host');
  const recorder = record(room);
  await party.network.advance(200);
  for (const name of ['a', 'b']) room.spawn(Player, { name });
  await party.network.advance(200);
  const replay = openReplay(recorder.stop(), { replicas: [Player] });
  const log: string[] = [];
  replay.on('spawn', ({ name }) => log.push(`+${name}`)).on('despawn', ({ name }) => log.push(`-${name}`));

  replay.once('spawn', () => replay.seek(0)).seek(400);
  expect(log.splice(0)).toEqual(['+a', '-a']);

  replay.once('spawn', () => {
    throw new Error('no sprite');
  });
  expect(() => replay.seek(300)).toThrow('no sprite');
  replay.seek(400);
  expect(log).toEqual(['+a', '+b']);
});

test('members that the game lacks cost no more to open than their bits', () => {
  const Bag = defineReplica('Bag', { items: field.array(field.struct({ name: field.string() })) });
  const [memberCount, itemCount] = [20_000, 50_000];
  const names = ['name', ...seeds(memberCount).map(String)];
  const item: Shape = { kind: 'group', names, members: names.map(() => ({ kind: 'string' })) };
  const stream = new BitStream();
  stream.write(varUint, 1);
  stream.write(utf8, 'Bag');
  writeShape(stream, { kind: 'group', names: ['items'], members: [{ kind: 'list', item }] });
  // At time 0 there is one entity, with id 1 and type 0. It has no owner, and each of its items is one bit.
  for (const value of [0, 1, 1, 0]) stream.write(varUint, value);
  stream.write0();
  stream.write1();
  stream.write1();
  stream.write(varUint, itemCount);
  for (let left = itemCount; left > 0; left--) stream.write0();

  const startMs = performance.now();
  const replay = openReplay(seal(RECORDING, stream.getData()), { replicas: [Bag] });
  expect(performance.now() - startMs).toBeLessThan(3000);
  expect(replay.all(Bag)[0].items).toHaveLength(itemCount);
});

test('entities are listed oldest first, whichever way the moment was reached', async () => {
  const party = new Party();
  const room = await party.join('host');
  const [first] = ['a', 'b'].map((name) => room.spawn(Player, { name }));
  const recorder = record(room);
  await party.network.advance(200);
  room.despawn(first);
  room.spawn(Player, { name: 'c' });
  await party.network.advance(200);
  const replay = openReplay(recorder.stop(), { replicas: [Player] });
  const namesAt = (timeMs: number) => {
    replay.seek(timeMs);
    return replay.all(Player).map(({ name }) => name);
  };
  expect([0, 400, 0, 400].map((timeMs) => namesAt(timeMs).join(''))).toEqual(['ab', 'bc', 'ab', 'bc']);
});

test('a recording opens though the clock moved while it was begun, as a real one does', async () => {
  const room = await new Party().join('host');
  room.spawn(Player);
  const { clock } = room.peer;
  let nowMs = clock.now();
  vi.spyOn(clock, 'now').mockImplementation(() => ++nowMs);
  expect(openReplay(record(room).stop(), { replicas: [Player] }).all(Player)).toHaveLength(1);
});

test('an entity that comes or goes refills those that refer to it, and no others', async () => {
  const Pin = defineReplica('Pin', { on: field.ref(), notes: field.array(field.int()) });
  const party = new Party({}, { replicas: [Pin] });
  const room = await party.join('host');
  const place = () => room.replicas.reference(new Pin(), { networkId: 7 });
  place();
  room.spawn(Pin, { on: room.replicas.get(7) });
  room.spawn(Pin);
  const recorder = record(room);
  await party.network.advance(200);
  room.despawn(room.all(Pin)[0]);
  await party.network.advance(200);
  place();
  await party.network.advance(200);
  const replay = openReplay(recorder.stop(), { replicas: [Pin] });
  const [, follower, bystander] = replay.all(Pin);
  const { notes } = bystander;
  for (const timeMs of [300, 600, 300, 0]) {
    replay.seek(timeMs);
    expect(follower.on).toBe(replay.all(Pin).find(({ networkId }) => networkId === 7) ?? null);
    expect(bystander.notes).toBe(notes);
  }
});
