import { Replica } from '@rallynet/replica';
import { describe, expect, test } from 'vitest';
import { defineReplica, field, loadWorld, type Room, saveWorld } from '../index.ts';
import { BAD_WIFI, dice, Party, seeds, withCode, worldOf } from '../testing/party.ts';

const Key = defineReplica('Key', { cuts: field.int(), opens: field.ref() });
const Gate = defineReplica(
  'Gate',
  { height: field.float({ min: 0, max: 100, step: 1 }), log: field.array(field.int()), key: field.ref() },
  { onOwnerLeave: 'keep', transferable: true },
);
/** Part of the level: every member makes its own. */
class Door extends defineReplica('Door', { angle: field.int(), key: field.ref() }, { onOwnerLeave: 'keep' }) {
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

test('a saved id that is free is used again, and one that the save lacks goes', async () => {
  const room = await hostAlone();
  const gate = place(room, new Gate(), 7, { height: 5 });
  const save = saveWorld(room);
  room.despawn(gate);
  place(room, new Gate(), 8);
  loadWorld(room, save);
  expect(worldOf(room)).toEqual([{ id: 7, owner: 'host', height: 5, log: [], key: null }]);
});

test('another type gives up the id, and a hand-written replica does not', async () => {
  const writer = await hostAlone();
  for (const id of [7, 8]) place(writer, new Gate(), id, { height: id });
  const room = await hostAlone();
  place(room, new Key(), 7);
  const handWritten = place(room, new Replica(), 8);
  const [first, second] = loadWorld(room, saveWorld(writer));
  expect(room.replicas.all()).toEqual([handWritten, first, second]);
  expect([first.networkId, room.replicas.get(8)]).toEqual([7, handWritten]);
  expect(room.all(Gate).map(({ height }) => height)).toEqual([7, 8]);
});

describe('a field that is sent once', () => {
  test('lets an object stay if it agrees with the save', async () => {
    const room = await hostAlone();
    const round = place(room, new Round(), 1, { seed: 5, prize: place(room, new Key(), 2) });
    expect(loadWorld(room, saveWorld(room))[1]).toBe(round);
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
      const rounds = guest.all(Round).map(({ networkId, seed, prize }) => [networkId, seed, prize?.cuts]);
      expect(rounds).toEqual([[1, saved.seed, saved.prize?.cuts]]);
    }
  });
});

test('ownerFor sees the saved values, and a throw never leaves half a world', async () => {
  const party = new Party({}, { replicas });
  const [host] = await party.gather(2);
  const gate = place(host, new Gate(), 7, { height: 1 });
  host.spawn(Key);
  const save = saveWorld(host);
  gate.height = 0;
  const refusing = (Type: typeof Key | typeof Gate) => ({
    ownerFor: (entity: Replica) => {
      if (entity instanceof Type) throw new Error('no seat');
      return undefined;
    },
  });
  const before = worldOf(host);
  expect(() => loadWorld(host, save, refusing(Key))).toThrow('no seat');
  expect(worldOf(host)).toEqual(before);

  expect(loadWorld(host, save, refusing(Gate))).toEqual([gate, host.all(Key)[0]]);
  expect([gate.height, party.takeErrors()]).toEqual([1, [withCode('callback-failed')]]);

  gate.height = 0;
  loadWorld(host, save, { ownerFor: (entity) => `p${entity === gate ? gate.height : 0}` });
  expect(gate.owner).toBe('p1');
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
      await play(60);
      // An owner's despawn that has yet to reach the host counts as coming after the load.
      const crossing = [...despawned].filter((id) => host.replicas.get(id));
      loadWorld(host, save);
      await party.network.advance(5000);
      const expected = saved.filter(({ id }) => host.replicas.get(id) || !crossing.includes(id));
      for (const room of rooms) expect(worldOf(room)).toEqual(expected);
    },
  );
});
