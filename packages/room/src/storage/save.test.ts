import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { BitStream, utf8, varUint } from '@rallynet/bitstream';
import { Replica, type ReplicaType } from '@rallynet/replica';
import { describe, expect, test } from 'vitest';
import {
  type BitType,
  defineReplica,
  field,
  loadWorld,
  openReplay,
  type Room,
  record,
  saveWorld,
  u8,
  u16,
} from '../index.ts';
import { Party, withCode, worldOf } from '../testing/party.ts';
import { seal } from './envelope.ts';
import { ADA, Coin, Hero, heroFields, playSampleGame, replicas } from './testing/sample-game.ts';

const fixture = () => readFileSync(new URL('testing/save-v1.bin', import.meta.url));

function expectSampleWorld(room: Room) {
  const [ada, grace] = ['Ada', 'Grace'].map((name) => room.all(Hero).find((hero) => hero.name.startsWith(name)));
  expect({ ...ada, rival: null, slots: null }).toEqual({ ...ADA, rival: null, slots: null });
  expect(ada?.rival).toBe(grace);
  expect(grace?.rival).toBe(ada);
  expect(ada?.slots.get(4)).toBe(room.all(Coin)[0]);
  expect(room.replicas.all()).toHaveLength(3);
  return [ada?.owner, grace?.owner];
}

async function loadAs(types: Parameters<Party['join']>[1], options = {}) {
  const room = await new Party({}, types).join('host');
  return loadWorld(room, fixture(), options);
}

test('a loaded save replaces the world for everyone, and its players get their entities back', async () => {
  const { party, host, guest, save } = await playSampleGame();
  host.removeAllListeners('tick');
  host.spawn(Hero, { name: 'extra' });
  expect(loadWorld(host, save)).toHaveLength(3);
  await party.network.advance(500);
  for (const room of [host, guest]) expect(expectSampleWorld(room)).toEqual(['p0', 'p1']);
  expect(() => loadWorld(guest, save)).toThrow(withCode('not-host'));
});

test('a save of format 1 opens whole; absent owners fall to the host, or to whom the game picks', async () => {
  const party = new Party({}, { replicas });
  const [host] = [await party.join('host'), await party.join('friend')];
  await party.settle();
  loadWorld(host, fixture());
  expect(expectSampleWorld(host)).toEqual(['host', 'host']);
  loadWorld(host, new Uint8Array(fixture()).buffer, {
    ownerFor: (_, saved) => (saved === 'p1' ? 'friend' : undefined),
  });
  expect(expectSampleWorld(host)).toEqual(['host', 'friend']);
});

test('quantised values come back exactly, however many times they are saved', async () => {
  const room = await new Party({}, { replicas }).join('host');
  for (let index = 0; index < 300; index++) {
    const [x, y, z, w] = [1, 2, 3, 4].map((factor) => Math.sin(index * factor + factor));
    room.spawn(Hero, { x: 2000 * x * x, mass: y * 1e9, heading: 9 * z, spin: { x, y, z, w } });
  }
  const fields = () => room.all(Hero).map((hero) => ({ ...hero }));
  loadWorld(room, saveWorld(room));
  const once = fields();
  loadWorld(room, saveWorld(room));
  once.forEach(({ spin, ...rest }, index) => {
    const { spin: again, ...restAgain } = fields()[index];
    expect(restAgain).toEqual(rest);
    expect(Math.abs(spin.x * again.x + spin.y * again.y + spin.z * again.z + spin.w * again.w)).toBeCloseTo(1, 5);
  });
  expect(once[7].x).toBe(Math.round(20_000 * Math.sin(8) ** 2) / 10);
});

describe('after the definitions change', () => {
  test('added fields get their defaults, removed ones are dropped, and numbers are fitted', async () => {
    const { name, face } = heroFields();
    const NewHero = defineReplica('Hero', {
      shield: field.int({ default: 5 }),
      x: field.int({ min: -10, max: 10 }),
      stats: field.struct({ losses: field.int({ default: 1 }), wins: field.float() }),
      at: field.vector2(),
      face,
      name,
    });
    const [ada] = await loadAs({ replicas: [Coin, NewHero] });
    expect({ ...ada }).toEqual({
      shield: 5,
      x: -10,
      stats: { losses: 1, wins: 70_000 },
      at: { x: 1.25, y: 2 },
      face: ADA.face,
      name: ADA.name,
    });
  });

  test.each([
    ['Hero.name', { name: field.int() }],
    ['Hero.mood', { mood: field.enum(['calm', '1']) }],
    ['Hero.stats.titles[]', { stats: field.struct({ titles: field.array(field.boolean()) }) }],
    ['Hero.badge', { badge: field.bytes() }],
    ['Hero.spin', { spin: field.vector3() }],
    ['Hero.stats', { stats: field.vector2() }],
    ['Hero.bag', { bag: field.array(field.struct({ name: field.string(), count: field.int() })) }],
  ])('a value that no longer fits is refused by name: %s', async (path, fields) => {
    await expect(loadAs({ replicas: [Coin, defineReplica('Hero', fields)] })).rejects.toMatchObject({
      code: 'incompatible-file',
      message: expect.stringContaining(`${path} does`),
    });
  });

  test('a type that is gone is refused, unless the game says to skip it', async () => {
    await expect(loadAs({ replicas: [Hero] })).rejects.toEqual(withCode('incompatible-file'));
    expect(await loadAs({ replicas: [Hero] }, { skipUnknownTypes: true })).toHaveLength(2);
  });
});

test('every truncation and every flipped bit is refused, and leaves the world untouched', async () => {
  const room = await new Party({}, { replicas }).join('host');
  const coin = room.spawn(Coin, { x: 1 });
  const before = worldOf(room);
  const save = fixture();
  const codes = new Set();
  const tryLoading = (bytes: Uint8Array) => {
    try {
      codes.add(loadWorld(room, bytes));
    } catch (error) {
      codes.add(error.code);
    }
  };
  for (let length = 0; length < save.length; length++) tryLoading(save.subarray(0, length));
  for (let bit = 0; bit < save.length * 8; bit++)
    tryLoading(save.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)));
  tryLoading(Buffer.concat([save, Buffer.of(10)]));
  tryLoading(readFileSync(new URL('testing/recording-v1.bin', import.meta.url)));
  expect([...codes]).toEqual(['damaged-file']);
  expect(() => loadWorld(room, 'text' as never)).toThrow(withCode('invalid-argument'));
  expect([worldOf(room), coin.isSpawned]).toEqual([before, true]);
});

test("a room's manager or peer is not taken for the room", async () => {
  const room = await new Party({}, { replicas }).join('host');
  for (const use of [saveWorld, record, (wrong: Room) => loadWorld(wrong, fixture())]) {
    for (const wrong of [room.replicas, room.peer]) {
      expect(() => use(wrong as never)).toThrow(withCode('invalid-argument'));
    }
  }
});

test.each([
  ["a later release's save says to update", 2, 'newer-file'],
  ['a save of format 0, which no release wrote, is damaged', 0, 'damaged-file'],
])('%s', async (_, version, code) => {
  const save = fixture();
  save.writeUint16LE(version, 4);
  save.writeUint32LE(crc32(save.subarray(0, -4)), save.length - 4);
  const room = await new Party({}, { replicas }).join('host');
  expect(() => loadWorld(room, save)).toThrow(withCode(code));
});

test('fields nest 32 deep in a save, and no deeper', async () => {
  const nest = (depth: number) => (depth === 1 ? field.bytes() : field.struct({ inner: nest(depth - 1) }));
  const roundTrip = async (depth: number) => {
    const Deep = defineReplica('Deep', { inner: nest(depth) });
    const room = await new Party({}, { replicas: [Deep] }).join('host');
    room.spawn(Deep);
    return loadWorld(room, saveWorld(room));
  };
  expect(await roundTrip(32)).toHaveLength(1);
  await expect(roundTrip(33)).rejects.toEqual(withCode('invalid-argument'));
});

test('a file whose fields nest over 32 deep is damaged', async () => {
  const [BOOLEAN, GROUP] = [2, 8];
  const room = await new Party({}, { replicas }).join('host');
  const load = (depth: number) => {
    const stream = new BitStream();
    stream.write(varUint, 1);
    stream.write(utf8, 'Deep');
    for (let left = depth; left > 0; left--) {
      stream.writeUint(GROUP, 4);
      stream.write(varUint, 1);
      stream.write(utf8, 'inner');
    }
    stream.writeUint(BOOLEAN, 4);
    stream.write(varUint, 0);
    return loadWorld(room, seal({ name: 'save', magic: 'RLYS', version: 1 }, stream.getData()));
  };
  expect(load(32)).toEqual([]);
  expect(() => load(33)).toThrow(withCode('damaged-file'));
});

describe('a value that cannot be sent', () => {
  const Probe = defineReplica('Probe', {
    fuel: field.float({ min: 0, max: 100, step: 1 }),
    at: field.vector2(),
    name: field.string(),
    trail: field.array(field.int()),
    body: field.vector2(),
  });
  const good = { fuel: 70, at: { x: 3, y: 5 }, body: { x: 1, y: 2 }, name: 'Voyager', trail: [1, 2, 9] };

  async function spoil() {
    const party = new Party({}, { replicas: [Probe] });
    const room = await party.join('host');
    room.replicas.on('warning', () => {});
    const probe = room.spawn(Probe, { ...good, at: { x: 3, y: 4 }, trail: [1, 2] });
    await party.network.advance(200);
    Object.assign(probe, { fuel: Number.NaN, at: { x: Number.NaN, y: 5 }, name: 7, trail: [1, Number.NaN, 9] });
    // It throws when it is read, as a physics engine's vector does once its body has been freed.
    const freed = Proxy.revocable({ x: 0, y: 0 }, {});
    probe.body = freed.proxy;
    freed.revoke();
    return { party, room };
  }

  test('is saved as its last good one', async () => {
    const { room } = await spoil();
    expect({ ...loadWorld(room, saveWorld(room))[0] }).toEqual(good);
  });

  test('is recorded as its last good one', async () => {
    const { party, room } = await spoil();
    const recorder = record(room);
    await party.network.advance(200);
    const replay = openReplay(recorder.stop(), { replicas: [Probe] });
    for (const timeMs of [0, replay.durationMs]) {
      replay.seek(timeMs);
      expect({ ...replay.all(Probe)[0] }).toEqual(good);
    }
  });
});

test('an enum keeps an infinite value, in a save and in a recording', async () => {
  const Match = defineReplica('Match', { limits: field.array(field.enum([60, Infinity, -Infinity])) });
  const room = await new Party({}, { replicas: [Match] }).join('host');
  const limits = [Infinity, 60, -Infinity];
  room.spawn(Match, { limits });
  expect(openReplay(record(room).stop(), { replicas: [Match] }).all(Match)[0].limits).toEqual(limits);
  loadWorld(room, saveWorld(room));
  expect(room.all(Match)[0].limits).toEqual(limits);
});

test('a reference to a hand-written replica, which a load leaves in place, is kept', async () => {
  class Door extends Replica {}
  const room = await new Party({}, { replicas }).join('host');
  const [door, lostDoor] = [new Door(), new Door()];
  room.replicas.reference(door, { networkId: 1 });
  room.replicas.reference(lostDoor, { networkId: 2 });
  room.spawn(Hero, { rival: door }).slots.set(0, lostDoor);
  const save = saveWorld(room);
  room.despawn(lostDoor);
  loadWorld(room, save);
  const [{ rival, slots }] = room.all(Hero);
  expect([rival === door, slots.get(0)]).toEqual([true, null]);
});

describe('a file from before', () => {
  /** The one entity of a world of `Old`, as a save and as a recording give it to a game that has `New`. */
  async function reopen(Old: ReplicaType, values: (room: Room) => object, New: ReplicaType) {
    const writer = await new Party({}, { replicas: [Old, Coin] }).join('host');
    writer.spawn(Old, values(writer));
    const reader = await new Party({}, { replicas: [New, Coin] }).join('host');
    loadWorld(reader, saveWorld(writer));
    const replay = openReplay(record(writer).stop(), { replicas: [New, Coin] });
    return [reader, replay].map((world) => ({ ...world.all(New)[0] }));
  }

  test('a member was added gives it the default that its struct or vector has', async () => {
    const Old = defineReplica('Box', {
      scale: field.vector2(),
      parts: field.array(field.struct({ armour: field.struct({ front: field.int() }) })),
    });
    const armour = field.struct({ front: field.int(), back: field.int() });
    const New = defineReplica('Box', {
      scale: field.vector3({ default: { x: 1, y: 1, z: 1 } }),
      parts: field.array(field.struct({ armour }, { default: { armour: { front: 5, back: 4 } } })),
    });
    const box = { scale: { x: 2, y: 3, z: 1 }, parts: [{ armour: { front: 9, back: 4 } }] };
    const values = () => ({ scale: { x: 2, y: 3 }, parts: [{ armour: { front: 9 } }] });
    expect(await reopen(Old, values, New)).toEqual([box, box]);
  });

  test('a struct became a quaternion is refused, if its axes had steps of their own', async () => {
    const [x, y, z, w] = [0.1, 0.1, 0.1, 0.01].map((step) => field.float({ min: -1, max: 1, step }));
    const Old = defineReplica('Box', { spin: field.struct({ x, y, z, w }) });
    const New = defineReplica('Box', { spin: field.quaternion() });
    await expect(reopen(Old, () => ({}), New)).rejects.toEqual(withCode('incompatible-file'));
  });

  test('a struct became a quaternion is refused, if its axes had no step', async () => {
    const axis = field.float();
    const Old = defineReplica('Box', { spin: field.struct({ x: axis, y: axis, z: axis, w: axis }) });
    const New = defineReplica('Box', { spin: field.quaternion() });
    await expect(reopen(Old, () => ({}), New)).rejects.toEqual(withCode('incompatible-file'));
  });

  test('a string became an enum, or the reverse, keeps its values if the enum has them', async () => {
    const Text = defineReplica('Box', { lids: field.array(field.string()) });
    const Choice = defineReplica('Box', { lids: field.array(field.enum(['shut', 'open', ''])) });
    const box = { lids: ['open', '', 'shut'] };
    expect(await reopen(Text, () => box, Choice)).toEqual([box, box]);
    expect(await reopen(Choice, () => box, Text)).toEqual([box, box]);
    await expect(reopen(Text, () => ({ lids: ['ajar'] }), Choice)).rejects.toEqual(withCode('incompatible-file'));
  });

  test('a vector or map became a struct or array with the same members keeps its values', async () => {
    const Old = defineReplica('Box', { at: field.vector2(), bag: field.map(field.int()) });
    const New = defineReplica('Box', {
      at: field.struct({ x: field.int(), y: field.int() }),
      bag: field.array(field.struct({ key: field.string(), item: field.int() })),
    });
    const box = { at: { x: 1, y: 2 }, bag: [{ key: 'rope', item: 3 }] };
    expect(await reopen(Old, () => ({ at: box.at, bag: new Map([['rope', 3]]) }), New)).toEqual([box, box]);
  });

  test("an array's struct lost a member, or a struct became a vector, keeps the rest", async () => {
    const [key, item, x, y] = [field.string(), field.int(), field.int(), field.int()];
    const Old = defineReplica('Box', { at: field.struct({ y, x }), bag: field.array(field.struct({ key, item })) });
    const New = defineReplica('Box', { at: field.vector2(), bag: field.array(field.struct({ key })) });
    const box = { at: { x: 1, y: 2 }, bag: [{ key: 'rope' }] };
    expect(await reopen(Old, () => ({ at: box.at, bag: [{ key: 'rope', item: 3 }] }), New)).toEqual([box, box]);
  });

  test("a map's keys were narrowed leaves out the entries that would take another's place", async () => {
    const defineBox = (max: number) =>
      defineReplica('Box', { slots: field.map(field.string(), { key: field.int({ min: 0, max }) }) });
    const fill = (...slots: number[]) => ({ slots: new Map(slots.map((slot) => [slot, `in ${slot}`])) });
    expect(await reopen(defineBox(99), () => fill(9, 50, 2), defineBox(9))).toEqual([fill(9, 2), fill(9, 2)]);
  });

  test('a bitstream type with no signature grew is refused by name, and not as damaged', async () => {
    const defineBox = ({ write, read }: BitType<number>) =>
      defineReplica('Box', { size: field.of({ write, read }, { default: 0 }) });
    const [Old, New] = [defineBox(u8), defineBox(u16)];
    const writer = await new Party({}, { replicas: [Old] }).join('host');
    writer.spawn(Old, { size: 7 });
    const reader = await new Party({}, { replicas: [New] }).join('host');
    const refusal = expect.objectContaining({
      code: 'incompatible-file',
      message: expect.stringContaining('Box.size'),
    });
    expect(() => loadWorld(reader, saveWorld(writer))).toThrow(refusal);
    expect(() => openReplay(record(writer).stop(), { replicas: [New] })).toThrow(refusal);
  });

  test('a reference was given a type reads as null where its target is of another', async () => {
    const Old = defineReplica('Box', { fits: field.ref(), misfits: field.array(field.ref()) });
    const New = defineReplica('Box', { fits: field.ref(() => Coin), misfits: field.array(field.ref(() => Hero)) });
    const values = (room: Room) => ({ fits: room.spawn(Coin), misfits: [room.spawn(Coin)] });
    const box = { fits: expect.any(Coin), misfits: [null] };
    expect(await reopen(Old, values, New)).toEqual([box, box]);
  });
});

test('ownerFor is asked once every entity has its values, so that it can follow references', async () => {
  const rivals: unknown[] = [];
  const ownerFor = (entity: Replica) => void (entity instanceof Hero && rivals.push(entity.rival.name));
  await loadAs({ replicas }, { ownerFor });
  expect(rivals).toEqual(['Grace', ADA.name]);
});

test('a player who is reloading during a load gets their entities back', async () => {
  const party = new Party({}, { replicas, rejoinGraceMs: 5000 });
  const [host, returner, quitter] = await party.gather(3);
  for (const room of [returner, quitter]) room.spawn(Hero, { name: room.id });
  await party.network.advance(200);
  const save = saveWorld(host);
  for (const room of [returner, quitter]) party.closeTab(room);
  await party.settle();
  loadWorld(host, save);
  const page = await party.join('page', { rejoinKey: returner.rejoinKey });
  await party.network.advance(6000);
  expect(page.all(Hero).map(({ name, owner }) => [name, owner])).toEqual([['p1', 'page']]);
});
