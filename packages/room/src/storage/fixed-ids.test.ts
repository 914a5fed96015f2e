import { Replica } from '@rallynet/replica';
import { describe, expect, test } from 'vitest';
import { type BitType, defineReplica, field, loadWorld, type Room, saveWorld, u8 } from '../index.ts';
import { BAD_WIFI, dice, Party, seeds, withCode, worldOf } from '../testing/party.ts';

const Key = defineReplica('Key', { cuts: field.int(), opens: field.ref() });
const Gate = defineReplica(
  'Gate',
  { height: field.float({ min: 0, max: 100, step: 1 }), log: field.array(field.int()), key: field.ref() },
  { onOwnerLeave: 'keep', transferable: true },
);
/** Part of the level: every member makes its own. */
class Door extends defineReplica(
  'Door',
  { room: field.int({ once: true }), angle: field.int(), key: field.ref() },
  { onOwnerLeave: 'keep' },
) {
  override queryConstruction() {
    return this.replicaManager?.isHost ? 'already-exists-remotely' : 'never-construct';
  }
}
const Round = defineReplica(
  'Round',
  { seed: field.int({ once: true }), prize: field.ref(undefined, { once: true }), score: field.int() },
  { authority: 'host' },
);
const replicas = [Key, Gate, Door, Round];

function place<E extends Replica>(room: Room, entity: E, networkId: number, values = {}) {
  room.replicas.reference(Object.assign(entity, values), { networkId });
  return entity;
}

async function hostAlone() {
  return new Party({}, { replicas }).join('host');
}

test.each(['host', 'guest'])(
  'a level object that the %s holds takes its saved values where it stands',
  async (holder) => {
    const party = new Party({ latencyMs: 20 }, { replicas });
    const [host, guest] = [await party.join('host'), await party.join('guest')];
    const doors = [guest, host].map((room) => place(room, new Door(), 7));
    await party.network.advance(500);
    const door = doors[holder === 'host' ? 1 : 0];
    host.setOwner(doors[1], holder);
    const key = host.spawn(Key, { cuts: 3, opens: doors[1] });
    await party.network.advance(500);
    Object.assign(door, { angle: 90, key: door.replicaManager?.get(key.networkId) });
    await party.network.advance(500);
    const save = saveWorld(host);
    Object.assign(door, { angle: 10, key: null });
    await party.network.advance(500);

    const events: unknown[] = [];
    for (const room of [host, guest]) {
      for (const name of ['spawn', 'despawn'] as const) room.on(name, (entity) => events.push(entity.constructor));
    }
    expect(loadWorld(host, save)[0]).toBe(doors[1]);
    await party.network.advance(500);
    for (const [index, room] of [guest, host].entries()) {
      expect(room.replicas.get(7)).toBe(doors[index]);
      expect([doors[index].angle, doors[index].owner]).toEqual([90, holder]);
      expect(doors[index].key).toBe(room.all(Key)[0]);
      expect(room.all(Key)[0].opens).toBe(doors[index]);
    }
    expect(events).toEqual([Key, Key, Key, Key]);
  },
);

test('what is filled in place jumps to its saved values on screen', async () => {
  const party = new Party({ latencyMs: 20 }, { replicas });
  const [host, guest] = await party.gather(2);
  const gate = place(host, new Gate(), 7, { height: 100 });
  const save = saveWorld(host);
  gate.height = 0;
  await party.network.advance(500);
  const shown = new Set<number>();
  const watch = () => party.frames(500, () => shown.add(guest.smoothed(guest.all(Gate)[0]).height));
  await watch();
  loadWorld(host, save);
  await watch();
  expect([...shown]).toEqual([0, 100]);
});

test('one that is absent comes back under a new id, and one that the save lacks goes', async () => {
  const room = await hostAlone();
  const gate = place(room, new Gate(), 7, { height: 5 });
  const save = saveWorld(room);
  room.despawn(gate);
  place(room, new Gate(), 8);
  const [{ networkId: id }] = loadWorld(room, save);
  expect(worldOf(room)).toEqual([{ id, owner: 'host', height: 5, log: [], key: null }]);
  expect(id).toBeGreaterThanOrEqual(2 ** 51);
});

test('a level object that has despawned takes its saved values once every member has built it again', async () => {
  const party = new Party({ latencyMs: 20 }, { replicas });
  const [host, guest] = await party.gather(2);
  const build = (values = {}) => [guest, host].map((room) => place(room, new Door(), 7, values));
  const [, door] = build({ angle: 90 });
  await party.network.advance(500);
  const save = saveWorld(host);
  host.despawn(door);
  await party.network.advance(500);
  const doors = build();
  loadWorld(host, save);
  await party.network.advance(500);
  expect(doors.map(({ isSpawned, angle }) => isSpawned && angle)).toEqual([90, 90]);
});

test('another type under the id goes, and a hand-written replica stays', async () => {
  const writer = await hostAlone();
  for (const id of [7, 8]) place(writer, new Gate(), id, { height: id });
  const room = await hostAlone();
  place(room, new Key(), 7);
  const handWritten = place(room, new Replica(), 8);
  const [first, second] = loadWorld(room, saveWorld(writer));
  expect(room.replicas.all()).toEqual([handWritten, first, second]);
  expect([room.replicas.get(7), room.replicas.get(8)]).toEqual([undefined, handWritten]);
  expect(room.all(Gate).map(({ height }) => height)).toEqual([7, 8]);
});

describe('a field that is sent once', () => {
  test('lets an object stay if it agrees with the save', async () => {
    const room = await hostAlone();
    const round = place(room, new Round(), 1, { seed: 5, prize: place(room, new Key(), 2) });
    expect(loadWorld(room, saveWorld(room))[1]).toBe(round);
  });

  test('goes back to its saved value if the host has written it since', async () => {
    const party = new Party({ latencyMs: 20 }, { replicas });
    const rooms = await party.gather(2);
    const round = place(rooms[0], new Round(), 1, { seed: 5 });
    await party.network.advance(500);
    const save = saveWorld(rooms[0]);
    round.seed = 9;
    await party.network.advance(500);
    loadWorld(rooms[0], save);
    await party.network.advance(500);
    expect(rooms.map((room) => room.all(Round)[0].seed)).toEqual([5, 5]);
  });

  test('still fills in if it refers to an entity that is absent at the load', async () => {
    const party = new Party({ latencyMs: 20 }, { replicas });
    const rooms = await party.gather(2);
    const [host] = rooms;
    const prize = place(host, new Gate(), 7);
    place(host, new Round(), 1, { prize });
    await party.network.advance(500);
    host.despawn(prize);
    await party.network.advance(500);
    loadWorld(host, saveWorld(host));
    place(host, new Gate(), 7);
    await party.network.advance(500);
    expect(rooms.map((room) => room.all(Round)[0].prize?.networkId)).toEqual([7, 7]);
  });

  test('agrees with itself, whatever rounding and references it holds', async () => {
    const once = { once: true };
    const Statue = defineReplica('Statue', { turn: field.quaternion(once), base: field.ref(undefined, once) });
    const party = new Party({}, { replicas: [Statue] });
    const [room, guest] = await party.gather(2);
    const base = Object.assign(new Replica(), { queryConstruction: () => 'never-construct' as const });
    room.replicas.reference(base);
    // Right angles, where two components tie for the largest, are among these.
    const statues = seeds(24 * 24).map((id) => {
      const [yaw, pitch] = [id % 24, Math.floor(id / 24)].map((step) => (step * Math.PI) / 24);
      const [sy, cy, sp, cp] = [Math.sin(yaw), Math.cos(yaw), Math.sin(pitch), Math.cos(pitch)];
      const turn = { x: cy * sp, y: sy * cp, z: -sy * sp, w: cy * cp };
      return place(room, new Statue(), id, { turn, base: id === 1 ? base : null });
    });
    const lost = () => statues.filter(({ isSpawned }) => !isSpawned);
    for (const _ of seeds(3)) {
      loadWorld(room, saveWorld(room));
      await party.network.advance(500);
    }
    expect(lost()).toEqual([]);
    // The guest has no base to save.
    loadWorld(room, saveWorld(guest));
    expect(lost()).toEqual([statues[0]]);
  });

  test('has an object replaced along with the one that it refers to', async () => {
    const room = await hostAlone();
    const [first, second] = [place(room, new Round(), 1), place(room, new Round(), 2)];
    Object.assign(first, { prize: second });
    Object.assign(second, { prize: room.spawn(Key, { cuts: 9 }) });
    const loaded = loadWorld(room, saveWorld(room));
    expect(room.all(Round).map(({ prize }) => prize?.networkId)).toEqual(loaded.slice(1).map((each) => each.networkId));
    expect([first.isSpawned, second.isSpawned]).toEqual([false, false]);
  });

  test('keeps its value in a level object, which guests could not be sent again', async () => {
    const party = new Party({ latencyMs: 20 }, { replicas });
    const writer = await hostAlone();
    place(writer, new Door(), 7, { room: 1, angle: 90 });
    const rooms = await party.gather(2);
    const doors = rooms.toReversed().map((room) => place(room, new Door(), 7, { room: 2 }));
    await party.network.advance(500);
    loadWorld(rooms[0], saveWorld(writer));
    await party.network.advance(500);
    for (const door of doors) expect([door.isSpawned, door.room, door.angle]).toEqual([true, 2, 90]);
  });

  test.each([
    ['a number', () => ({ seed: 5 })],
    ['a reference', (room: Room) => ({ prize: room.spawn(Key, { cuts: 9 }) })],
  ])('has the object replaced for everyone if %s differs', async (_, valuesIn) => {
    const writer = await hostAlone();
    const saved = place(writer, new Round(), 1, valuesIn(writer));
    const party = new Party({ latencyMs: 20 }, { replicas });
    const [host, guest] = await party.gather(2);
    place(host, new Round(), 1);
    await party.network.advance(500);
    // The second time, the prize is replaced under a round that already has one.
    for (const save of [() => saveWorld(writer), () => saveWorld(host)]) {
      loadWorld(host, save());
      await party.network.advance(500);
      const rounds = guest.all(Round).map(({ seed, prize }) => [seed, prize?.cuts]);
      expect(rounds).toEqual([[saved.seed, saved.prize?.cuts]]);
    }
  });
});

test('ownerFor sees the saved values, through references too, and a throw changes nothing', async () => {
  const party = new Party({}, { replicas });
  const [host] = await party.gather(3);
  const gate = place(host, new Gate(), 7, { height: 1, log: [1] });
  host.spawn(Key, { opens: gate });
  const save = saveWorld(host);
  Object.assign(gate, { height: 2, log: [] });
  host.setOwner(gate, 'p2');
  await party.network.advance(200);
  const warnings: unknown[] = [];
  host.replicas.on('warning', (warning) => warnings.push(warning));

  const before = structuredClone(worldOf(host).map(({ opens, ...rest }) => rest));
  const refuse = () => {
    throw new Error('no seat');
  };
  expect(() => loadWorld(host, save, { ownerFor: refuse })).toThrow('no seat');
  expect(worldOf(host)).toMatchObject(before);

  const loaded = loadWorld(host, save, {
    ownerFor: (entity) => `p${entity instanceof Key ? entity.opens.height : gate.log.length}`,
  });
  expect([loaded.map(({ owner }) => owner), warnings]).toEqual([['p1', 'p1'], []]);
});

describe('a listener that runs during a load', () => {
  test('may despawn an object that would have stayed', async () => {
    const party = new Party({}, { replicas });
    const [host, guest] = await party.gather(2);
    host.spawn(Key, { opens: place(host, new Gate(), 7) });
    host.on('despawn', (entity) => entity instanceof Key && host.despawn(entity.opens));
    loadWorld(host, saveWorld(host));
    await party.network.advance(200);
    for (const room of [host, guest]) expect(worldOf(room)).toEqual([expect.objectContaining({ opens: null })]);
  });

  test.each(['star', 'mesh'] as const)(
    'may hand on an object that the host has taken back, in a %s',
    async (topology) => {
      const party = new Party({ latencyMs: 20 }, { replicas, topology });
      const rooms = await party.gather(3);
      const [host, guest] = rooms;
      host.setOwner(place(host, new Gate(), 7, { height: 1 }), guest.id);
      const previousOwners: string[] = [];
      host.on('owner', (entity, previous) => {
        previousOwners.push(previous);
        if (entity.owner === host.id) host.setOwner(entity, guest.id);
      });
      await party.network.advance(500);
      const save = saveWorld(host);
      guest.all(Gate)[0].height = 50;
      await party.network.advance(500);
      loadWorld(host, save);
      await party.network.advance(1000);
      expect(rooms.map((room) => room.all(Gate)[0].height)).toEqual([1, 1, 1]);
      expect(previousOwners).toEqual([guest.id, host.id]);
    },
  );

  test('hears of each change of owner in turn, if it hands an object on at a spawn', async () => {
    const [host, guest, third] = await new Party({}, { replicas }).gather(3);
    const gate = place(host, new Gate(), 7);
    host.setOwner(gate, guest.id);
    host.spawn(Key);
    const moves: string[] = [];
    host.on('owner', (entity, previous) => moves.push(`${previous}>${entity.owner}`));
    host.on('spawn', () => host.setOwner(gate, third.id));
    loadWorld(host, saveWorld(host));
    expect(moves).toEqual(['p1>p0', 'p0>p2', 'p2>p1']);
  });

  test("never finds a reference of the host's own object empty", async () => {
    const party = new Party({}, { replicas });
    const host = await party.join('host');
    const gate = place(host, new Gate(), 7, { key: host.spawn(Key) });
    await party.network.advance(500);
    const keys: unknown[] = [];
    gate.onChange('key', (key) => keys.push(key));
    loadWorld(host, saveWorld(host));
    await party.network.advance(500);
    expect(keys).toEqual(host.all(Key));
  });

  test("may hand on an object when another's reference changes", async () => {
    const party = new Party({ latencyMs: 20 }, { replicas });
    const rooms = await party.gather(2);
    const [host, guest] = rooms;
    const gates = [place(host, new Gate(), 7, { height: 1 }), place(host, new Gate(), 8, { key: host.spawn(Key) })];
    for (const gate of gates) host.setOwner(gate, guest.id);
    await party.network.advance(500);
    const save = saveWorld(host);
    guest.replicas.get(7).height = 50;
    await party.network.advance(500);
    gates[1].onChange('key', () => host.setOwner(gates[0], guest.id));
    loadWorld(host, save);
    await party.network.advance(1000);
    expect(rooms.map((room) => room.replicas.get(7).height)).toEqual([1, 1]);
  });

  test.each(['despawn', 'spawn'] as const)('cannot begin another from %s', async (event) => {
    const party = new Party({}, { replicas });
    const room = await party.join('host');
    room.spawn(Key);
    const save = saveWorld(room);
    room.once(event, () => loadWorld(room, save));
    expect(loadWorld(room, save)).toEqual(room.replicas.all());
    expect(party.takeErrors()).toEqual([withCode('invalid-state')]);
    expect(loadWorld(room, save)).toHaveLength(1);
  });
});

describe.each(['star', 'mesh'] as const)("in a %s, a guest's", (topology) => {
  const heightsIn = (room: Room) => room.all(Gate).map(({ owner, height }) => [owner, height]);

  const fates = ['is still there', 'has despawned', 'has despawned and is built again'];

  test.each(fates)("gate that %s comes back in a new host's first act", async (fate) => {
    const party = new Party({ latencyMs: 20 }, { replicas, topology });
    const [host, next, guest] = await party.gather(4);
    host.setOwner(place(host, new Gate(), 7, { height: 1 }), guest.id);
    await party.network.advance(500);
    const save = saveWorld(host);
    if (fate === 'is still there') guest.all(Gate)[0].height = 50;
    else guest.despawn(guest.all(Gate)[0]);
    await party.network.advance(5000);
    next.on('host', () => {
      if (fate.endsWith('built again')) place(next, new Gate(), 7);
      loadWorld(next, save);
    });
    party.crash(host);
    await party.settle();
    expect(party.rooms.map(heightsIn)).toEqual(seeds(3).map(() => [[guest.id, 1]]));
  });

  test('gate comes back when the host builds the level again and loads at once', async () => {
    const party = new Party({ latencyMs: 20 }, { replicas, topology });
    const [host, guest] = await party.gather(3);
    host.setOwner(place(host, new Gate(), 7, { height: 1 }), guest.id);
    await party.network.advance(500);
    const save = saveWorld(host);
    host.despawn(host.all(Gate)[0]);
    place(host, new Gate(), 7);
    loadWorld(host, save);
    await party.network.advance(1000);
    expect(party.rooms.map(heightsIn)).toEqual(seeds(3).map(() => [[guest.id, 1]]));
  });

  test('key gives way to a saved gate of the same id', async () => {
    const party = new Party({ latencyMs: 20 }, { replicas, topology });
    const [host, guest] = await party.gather(3);
    const gate = place(host, new Gate(), 7, { height: 1 });
    host.setOwner(gate, guest.id);
    const save = saveWorld(host);
    host.despawn(gate);
    await party.network.advance(1000);
    host.setOwner(place(host, new Key(), 7), guest.id);
    await party.network.advance(1000);
    expect(guest.all(Key)).toHaveLength(1);
    loadWorld(host, save);
    await party.network.advance(1000);
    for (const room of party.rooms) expect([heightsIn(room), room.all(Key)]).toEqual([[[guest.id, 1]], []]);
  });
});

test('an owner takes the old entity from a new host that missed the reuse of its id', async () => {
  const Race = defineReplica('Race', { seed: field.int({ once: true }), lap: field.int() }, { onOwnerLeave: 'keep' });
  const party = new Party({ latencyMs: 20 }, { replicas: [Race] });
  const [host, next, guest] = await party.gather(3);
  host.setOwner(place(host, new Race(), 7, { seed: 1 }), guest.id);
  await party.network.advance(1000);
  party.network.setConditions({ loss: 1 }, { from: host.id, to: next.id });
  host.despawn(host.all(Race)[0]);
  host.setOwner(place(host, new Race(), 7, { seed: 2 }), guest.id);
  await party.network.advance(150);
  party.crash(host);
  await party.settle();
  await party.network.advance(2000);
  for (const race of guest.all(Race)) race.lap = 5;
  await party.network.advance(5000);
  expect(worldOf(next)).toMatchObject([{ seed: 1, lap: 5 }]);
  expect(worldOf(guest)).toEqual(worldOf(next));
});

describe.each(['star', 'mesh'] as const)('in a %s on bad Wi-Fi', (topology) => {
  test.each(seeds(Number(process.env.CHURN_SEEDS ?? 10)))(
    'everyone ends with the saved world (seed %i)',
    async (seed) => {
      const party = new Party({ ...BAD_WIFI, seed }, { replicas, topology });
      const rooms = await party.gather(3);
      const [host] = rooms;
      const roll = dice(seed);
      const despawned = new Set<number>();
      for (const id of seeds(6)) host.setOwner(place(host, new Gate(), id, { height: id }), rooms[roll(3)].id);
      const play = async (steps: number) => {
        for (let step = 0; step < steps; step++) {
          const room = rooms[roll(3)];
          const gate = room.replicas.get(1 + roll(6)) as InstanceType<typeof Gate> | undefined;
          if (gate && room.isHost && roll(4) === 0) host.setOwner(gate, rooms[roll(3)].id);
          else if (gate?.hasAuthority && roll(8) === 0) {
            despawned.add(gate.networkId);
            room.despawn(gate);
          } else if (gate?.hasAuthority) Object.assign(gate, { height: roll(100), log: [...gate.log, step] });
          await party.network.advance(roll(60));
        }
      };
      await play(30);
      const [save, saved] = [saveWorld(host), structuredClone(worldOf(host))];
      const savedIds = host.all(Gate).map(({ networkId }) => networkId);
      await play(60);
      // An owner's despawn that has yet to reach the host counts as coming after the load.
      const crossing = [...despawned].filter((id) => host.replicas.get(id));
      const presentIds = savedIds.filter((id) => host.replicas.get(id));
      const ids = loadWorld(host, save).map(({ networkId }) => networkId);
      expect(ids.filter((id) => id <= 6)).toEqual(presentIds);
      await party.network.advance(5000);
      const expected = saved
        .filter(({ id }) => host.replicas.get(id) || !crossing.includes(id))
        .map((gate) => ({ ...gate, id: ids[savedIds.indexOf(gate.id)] }))
        .sort((a, b) => a.id - b.id);
      for (const room of rooms) expect(worldOf(room)).toEqual(expected);
    },
  );
});

test('a chain of level objects that are replaced one for another is read a few times, and not once a link', async () => {
  let reads = 0;
  const tallied: BitType<number> = { write: u8.write, read: (stream) => ++reads && u8.read(stream) };
  const Waypoint = defineReplica('Waypoint', {
    mark: field.of(tallied, { default: 0, once: true }),
    next: field.ref(undefined, { once: true }),
  });
  async function build(lastMark: number) {
    const room = await new Party({}, { replicas: [Waypoint] }).join('host');
    const path = seeds(100).map((id) => place(room, new Waypoint(), id, { mark: id === 100 ? lastMark : 0 }));
    for (const [index, point] of path.entries()) point.next = path[index + 1] ?? null;
    return { room, path };
  }
  const save = saveWorld((await build(1)).room);
  const { room, path } = await build(2);
  reads = 0;
  loadWorld(room, save);
  expect(path.filter(({ isSpawned }) => isSpawned)).toEqual([]);
  expect(reads).toBeLessThan(20 * path.length);
});
