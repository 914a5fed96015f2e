import { expect, it } from 'vitest';
import { defineReplica, field, type Replica } from '../index.ts';
import { type Member, Party, seeded } from '../testing/party.ts';

const seeds = Array.from({ length: Number(process.env.CHURN_SEEDS ?? 12) }, (_, index) => index + 1);

it.each(seeds)('a mesh whose guests and hosts keep leaving ends with one world, all owned (seed %i)', async (seed) => {
  const random = seeded(seed);
  const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)];
  const spawned: Replica[] = [];
  const destroyed: Replica[] = [];
  const counting = (name: string, onOwnerLeave: 'despawn' | 'keep') =>
    class extends defineReplica(name, { x: field.int() }, { onOwnerLeave }) {
      override preDestruction() {
        destroyed.push(this);
      }
    };
  const types = [counting('Avatar', 'despawn'), counting('Crate', 'keep')];
  const party = new Party(
    { role: 'peer', replicas: types, hostId: 'p0' },
    { seed, latencyMs: 60, jitterMs: 50, loss: 0.15 },
  );
  const { network } = party;
  let present: Member[] = [];
  for (let count = 0; count < 7; count++) {
    const member = await party.add(`p${count}`);
    for (const other of present) await party.connect(member, other);
    member.on('tick', () => present.length > 3 && random() < 0.2 && spawned.push(member.spawn(pick(types))));
    present.push(member);
  }

  let hostId = 'p0';
  while (present.length > 3) {
    await network.advance(random() < 0.5 ? random() * 200 : random() * 3000);
    const [one, another] = [pick(present.slice(1)), pick(present.slice(1))];
    if (one !== another && random() < 0.5) {
      // Two guests lose only each other, for a while.
      one.peer.closeConnection(another.id);
      await network.advance(random() * 4000);
      await network.runUntil(() => !one.peer.isConnected(another.id) && !another.peer.isConnected(one.id));
      await party.connect(one, another);
      continue;
    }
    const leaver = random() < 0.5 ? present[0] : pick(present);
    present = present.filter((member) => member !== leaver);
    leaver.peer.disconnect({ timeoutMs: 0 });
    for (const member of present) {
      // In place of a timeout, for those who miss its goodbye.
      network.clock.setTimer(random() * 3000, () => void member.peer.closeConnection(leaver.id, { notify: false }));
    }
    if (leaver.id !== hostId) continue;
    hostId = present[0].id;
    for (const member of present) network.clock.setTimer(random() * 3000, () => member.setRole('peer', { hostId }));
  }
  await network.advance(30_000);

  const worldOf = (member: Member) =>
    member
      .all()
      .map(({ networkId, owner }) => `${owner} ${networkId}`)
      .sort();
  const [host] = present;
  expect(host.all().filter(({ owner }) => !present.some(({ id }) => id === owner)).length).toBe(0);
  // Nobody who stayed has lost anything.
  expect(
    spawned.filter(({ isSpawned, creatingSystemGuid: id }) => !isSpawned && present.some((member) => member.id === id)),
  ).toEqual([]);
  expect(Math.min(host.all().length, destroyed.length)).toBeGreaterThan(0);
  for (const member of present) expect(worldOf(member)).toEqual(worldOf(host));
  expect(new Set(destroyed).size).toBe(destroyed.length);
});
