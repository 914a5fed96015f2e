import { u8 } from '@rallynet/bitstream';
import type { DeserializeParameters, SerializeParameters } from '@rallynet/replica';
import { expect, test } from 'vitest';
import { defineReplica, field, interestGrid, type Room } from '../index.ts';
import { Party, position } from '../testing/party.ts';

const FAR = 5000;
const interest = interestGrid({ radius: 100 });
const Hero = defineReplica('Hero', { x: position(), y: position() }, { interest });

/** A host with an orc out of sight, a standby and a plain guest. The log has what each guest's game is told. */
async function setUp() {
  const logs: Record<string, string[]> = { p1: [], p2: [] };
  class Orc extends defineReplica(
    'Orc',
    { x: position(), y: position(), health: field.int({ default: 100 }) },
    { interest, onOwnerLeave: 'keep' },
  ) {
    override postDeserializeConstruction() {
      logs[this.replicaManager?.id ?? ''].push(`made at ${this.x}`);
    }

    override deserializeDestruction() {
      if (this.x === FAR) logs[this.replicaManager?.id ?? ''].push('explodes out of sight');
      return true;
    }

    override preDestruction() {
      logs[this.replicaManager?.id ?? ''].push('going');
    }
  }
  const party = new Party(undefined, { replicas: [Hero, Orc], standbys: 1 });
  const [host, ...guests] = await party.gather(3);
  for (const guest of guests) {
    const log = logs[guest.id];
    guest.spawn(Hero);
    guest.on('despawn', (entity) => entity instanceof Orc && log.push('despawn'));
    guest.on('spawn', (entity) => {
      if (!(entity instanceof Orc)) return;
      log.push('spawn');
      entity.onChange('health', (health) => log.push(`health ${health}`));
    });
  }
  const orc = host.spawn(Orc, { x: FAR });
  await party.network.advance(500);
  return { party, host, guests, orc, Orc, logs };
}

const countOrcs = (room: Room) => room.replicas.getStatistics().Orc.count;

test("a standby's game gets any guest's events as an entity comes and goes, and each hook once", async () => {
  const { party, orc, logs } = await setUp();
  for (const change of [{ x: 10 }, { x: FAR }, { x: 20 }, { health: 90 }]) {
    Object.assign(orc, change);
    await party.network.advance(500);
  }
  expect(logs).toEqual({
    p1: ['made at 10', 'spawn', 'despawn', 'spawn', 'health 90'],
    p2: ['made at 10', 'spawn', 'going', 'despawn', 'made at 20', 'spawn', 'health 90'],
  });
});

test("a standby's game hears nothing of an entity that lives and dies out of sight", async () => {
  const { party, host, guests, orc, logs } = await setUp();
  expect([host, ...guests].map(countOrcs)).toEqual([1, 0, 0]);
  host.despawn(orc);
  await party.network.advance(500);
  expect(logs).toEqual({ p1: [], p2: [] });
});

test("a standby's entity keeps its channels out of view, and the listeners that no spawn event added", async () => {
  class Archer extends defineReplica('Archer', { x: position(), y: position() }, { interest, onOwnerLeave: 'keep' }) {
    arrows = 0;
    isDirty = false;
    moves = 0;

    constructor() {
      super();
      this.onChange('y', () => this.moves++);
    }

    override serialize({ channels }: SerializeParameters) {
      if (!this.isDirty) return 'do-not-serialize';
      this.isDirty = false;
      channels[0].write(u8, this.arrows);
      return 'broadcast-identically';
    }

    override deserialize({ channels }: DeserializeParameters) {
      if (channels[0]) this.arrows = channels[0].read(u8);
    }
  }
  const party = new Party(undefined, { replicas: [Hero, Archer] });
  const [host, standby] = await party.gather(2);
  standby.spawn(Hero);
  const archer = host.spawn(Archer, { x: FAR });
  for (const change of [{}, { x: 10 }, { arrows: 7, isDirty: true }, { x: FAR }, { x: 10 }, { y: 1 }]) {
    Object.assign(archer, change);
    await party.network.advance(500);
  }
  expect(standby.all(Archer)).toMatchObject([{ arrows: 7, moves: 1 }]);
});

test('a standby that takes over is told then of what it had never seen', async () => {
  const { party, host, guests, orc, Orc, logs } = await setUp();
  orc.health = 70;
  await party.network.advance(500);
  party.closeTab(host);
  await party.settle();
  expect(logs.p1).toEqual([`made at ${FAR}`, 'spawn']);
  expect(guests[0].all(Orc)).toMatchObject([{ networkId: orc.networkId, health: 70 }]);
  expect(guests.map(countOrcs)).toEqual([1, 0]);
});

test.each([
  [5000, ['p2']],
  [0, []],
])('with a grace period of %i ms, the guests who hold the rejoin keys are %j', async (rejoinGraceMs, holders) => {
  const party = new Party(undefined, { standbys: 1, rejoinGraceMs });
  const host = await party.join('p0');
  const guests = [await party.join('p1', { host: 'never' }), await party.join('p2'), await party.join('p3')];
  await party.network.advance(500);
  const holdsKey = ({ $membership }: Room) => $membership.keys.get('p0') === host.rejoinKey;
  expect(guests.filter(holdsKey).map(({ id }) => id)).toEqual(holders);
});
