import { describe, expect, test, vi } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { encodeMessage, HELLO, ROOM_PORT, ROOM_PROTOCOL } from '../membership/messages.ts';
import { BAD_WIFI, Crate, Party, Player, seeds, withCode } from '../testing/party.ts';
import { OWNERSHIP_PORT, TAKE } from './host-requests.ts';

describe.each(['star', 'mesh'] as const)('in a %s', (topology) => {
  async function setUp(seed = 1) {
    const party = new Party({ seed, ...BAD_WIFI }, { topology });
    const rooms = await party.gather(4);
    rooms[0].spawn(Crate);
    await party.network.advance(2000);
    const run = party.network.run.bind(party.network);
    return { party, rooms, run, crates: rooms.map((room) => room.all(Crate)[0]) };
  }

  test.each(seeds(8))('simultaneous grabs have one winner, who can write at once (seed %i)', async (seed) => {
    const { party, rooms, crates, run } = await setUp(seed);
    const grabs = [1, 2, 3].map(async (index) => {
      const isGranted = await rooms[index].requestOwnership(crates[index]);
      if (isGranted) crates[index].x = index;
      return isGranted;
    });
    const results = await run(Promise.all(grabs));
    await party.network.advance(1500);
    expect(results.filter(Boolean)).toHaveLength(1);
    const winner = results.indexOf(true) + 1;
    for (const crate of crates) expect([crate.owner, crate.x]).toEqual([`p${winner}`, winner]);
  });

  test('what is held is denied until it is released, even when the host holds it', async () => {
    const { party, rooms, crates, run } = await setUp();
    const owners: string[] = [];
    rooms[3].on('owner', (entity, previous) => owners.push(`${previous}>${entity.owner}`));
    for (const [holder, rival] of [
      [0, 1],
      [1, 2],
    ]) {
      expect(await run(rooms[holder].requestOwnership(crates[holder]))).toBe(true);
      await run(rooms[rival].releaseOwnership(crates[rival]));
      expect(await run(rooms[rival].requestOwnership(crates[rival]))).toBe(false);
      await run(rooms[holder].releaseOwnership(crates[holder]));
    }
    await party.network.advance(1000);
    expect(owners).toEqual(['p0>p1', 'p1>p0']);
  });

  test("the host's own rule decides, when it has one", async () => {
    const { rooms, crates, run } = await setUp();
    rooms[0].decideOwnership((_, playerId) => playerId !== 'p3');
    const results = [];
    for (const index of [3, 1, 2]) results.push(await run(rooms[index].requestOwnership(crates[index])));
    expect([results, crates[0].owner]).toEqual([[false, true, true], 'p2']);
  });

  test.each(seeds(5))("a former owner's late updates are ignored (seed %i)", async (seed) => {
    const { party, rooms, crates, run } = await setUp(seed);
    await run(rooms[1].requestOwnership(crates[1]));
    rooms[1].on('tick', () => crates[1].owner === 'p1' && crates[1].x++);
    await party.network.advance(1000);
    party.network.setConditions({ latencyMs: 600 }, { from: 'p1' });
    party.network.setConditions({ latencyMs: 600 }, { to: 'p1' });
    rooms[0].setOwner(crates[0], 'p2');
    const atHandover = crates[0].x;
    await party.network.advance(4000);
    for (const crate of crates) expect([crate.owner, crate.x]).toEqual(['p2', atHandover]);
    expect(rooms[0].players).toHaveLength(4);
  });

  test('a request that the host does not live to answer is a no', async () => {
    const { party, rooms, crates, run } = await setUp();
    party.crash(rooms[0]);
    expect(await run(rooms[2].requestOwnership(crates[2]))).toBe(false);
    await party.settle();
    expect(await run(rooms[2].requestOwnership(crates[2]))).toBe(true);
  });

  test('a release that the host does not live to answer rejects', async () => {
    const { party, rooms, crates, run } = await setUp();
    await run(rooms[2].requestOwnership(crates[2]));
    party.crash(rooms[0]);
    await expect(run(rooms[2].releaseOwnership(crates[2]))).rejects.toEqual(withCode('disconnected'));
  });

  test('requests made together each get their own answer, and a rule that throws fails only its own', async () => {
    const { party, rooms, run } = await setUp();
    for (const x of [1, 2]) rooms[0].spawn(Crate, { x });
    await party.network.advance(2000);
    rooms[0].decideOwnership((crate) => {
      const { x } = crate as InstanceType<typeof Crate>;
      if (x === 0) throw new Error('No rule for this one');
      return x === 2;
    });
    const crates = rooms[1].all(Crate).sort((a, b) => a.x - b.x);
    const answers = crates.map((crate) =>
      rooms[1].requestOwnership(crate).catch(({ code, message }) => code + message),
    );
    expect(await run(Promise.all(answers))).toEqual([expect.stringMatching(/^rpc-failed.*No rule/), false, true]);
  });
});

test('only transferable entities can be requested, and only the host gives', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const avatar = guest.spawn(Player);
  await expect(guest.requestOwnership(avatar)).rejects.toEqual(withCode('invalid-argument'));
  expect(() => guest.setOwner(avatar, 'p0')).toThrow(withCode('not-host'));
  expect(() => guest.spawn(Crate, {}, { owner: 'p0' })).toThrow(withCode('not-host'));
  expect(() => host.setOwner(host.spawn(Crate), 'nobody')).toThrow(withCode('not-a-player'));
});

test.each([0, 1])('a release that follows its request at once leaves the entity free (p%i)', async (index) => {
  const party = new Party();
  const rooms = await party.gather(3);
  rooms[0].spawn(Crate);
  await party.network.advance(300);
  const [crate] = rooms[index].all(Crate);
  await party.network.run(Promise.all([rooms[index].requestOwnership(crate), rooms[index].releaseOwnership(crate)]));
  expect(await party.network.run(rooms[2].requestOwnership(rooms[2].all(Crate)[0]))).toBe(true);
});

test.each([
  ['the default rule', undefined],
  ['a rule that grants anything', () => true],
])('naming the id of a hidden entity does not get it, under %s', async (_, decide) => {
  const Card = defineReplica('Card', { face: field.string() }, { transferable: true, interest: () => false });
  const party = new Party(undefined, { replicas: [Card] });
  const [host, spy] = await party.gather(2);
  if (decide) host.decideOwnership(decide);
  const card = host.spawn(Card, { face: 'ace' });
  const decoy = Object.defineProperty(spy.spawn(Card, { face: 'mine' }), 'networkId', { value: card.networkId });
  await party.network.run(spy.requestOwnership(decoy));
  await party.network.advance(1000);
  expect([card.owner, spy.all(Card).map(({ face }) => face)]).toEqual([host.id, ['mine']]);
});

describe('a request made by hand', () => {
  /** A bare peer, which the host takes for a guest if it says hello. */
  async function setUp(saysHello: boolean) {
    // In a star, a peer that has been shown nothing would be refused for that alone.
    const party = new Party(undefined, { topology: 'mesh' });
    const [host] = await party.gather(1);
    const peer = await party.connectStranger('bare');
    const [membership, ownership] = [ROOM_PORT, OWNERSHIP_PORT].map((port) => peer.$openPort(port, { onMessage() {} }));
    if (saysHello) membership.send('p0', encodeMessage(HELLO, [ROOM_PROTOCOL, 'mesh', 'auto', 'a key']));
    const take = ({ networkId }: { networkId: number }) => {
      ownership.send('p0', encodeMessage(TAKE, [`${networkId}`]));
      return party.network.advance(200);
    };
    return { host, take };
  }

  test('gets a guest no entity of a type that is not transferable', async () => {
    const { host, take } = await setUp(true);
    const avatar = host.spawn(Player);
    const decide = vi.fn(() => true);
    host.decideOwnership(decide);
    await take(avatar);
    expect([avatar.owner, decide.mock.calls]).toEqual(['p0', []]);
  });

  test('gets a stranger nothing', async () => {
    const { host, take } = await setUp(false);
    const crate = host.spawn(Crate);
    await take(crate);
    expect(crate.owner).toBe('p0');
  });
});

test('a request for an entity that the host has just despawned is a no', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const crate = host.spawn(Crate);
  await party.network.advance(300);
  host.despawn(crate);
  expect(await party.network.run(guest.requestOwnership(guest.all(Crate)[0]))).toBe(false);
});

test('a holder who asks again keeps the entity, and may release it, whatever the rule says', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const crate = guest.spawn(Crate);
  host.decideOwnership(() => false);
  expect(await party.network.run(guest.requestOwnership(crate))).toBe(true);
  await party.network.run(guest.releaseOwnership(crate));
  expect(crate.owner).toBe('p0');
});

test("the rule applies to the host's own request, and a refusal leaves the entity free", async () => {
  const party = new Party();
  const [host] = await party.gather(1);
  const crate = host.spawn(Crate);
  const decide = vi.fn(() => false);
  host.decideOwnership(decide);
  for (const _ of seeds(2)) expect(await party.network.run(host.requestOwnership(crate))).toBe(false);
  expect(decide).toHaveBeenCalledTimes(2);
});

test("a player cannot release another's entity, even under a rule that grants everything", async () => {
  const party = new Party();
  const [host, holder, rival] = await party.gather(3);
  host.decideOwnership(() => true);
  holder.spawn(Crate);
  await party.network.advance(300);
  await party.network.run(rival.releaseOwnership(rival.all(Crate)[0]));
  expect(host.all(Crate)[0].owner).toBe('p1');
});

test.each(['star', 'mesh'] as const)(
  'a request made as a download starts again is granted in a %s',
  async (topology) => {
    const party = new Party(undefined, { topology });
    const [host, guest] = await party.gather(2);
    host.spawn(Crate);
    await party.network.advance(300);
    guest.replicas.pushConnection(host.id);
    expect(await party.network.run(guest.requestOwnership(guest.all(Crate)[0]))).toBe(true);
  },
);

test('a request that reaches a new host with the hello is granted', async () => {
  const party = new Party();
  const [host, , guest] = await party.gather(3);
  host.spawn(Crate);
  await party.network.advance(300);
  const answer = new Promise((resolve) =>
    guest.replicas.once('connection', () => resolve(guest.requestOwnership(guest.all(Crate)[0]))),
  );
  host.leave();
  expect(await party.network.run(answer)).toBe(true);
});

test('a request that is granted behind a new level resolves as granted', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const crate = host.spawn(Crate);
  await party.network.advance(1000);
  const request = guest.requestOwnership(guest.all(Crate)[0]);
  for (let count = 0; count < 5000; count++) host.spawn(Player);
  const isGranted = await party.network.run(request);
  await party.network.advance(1000);
  expect([isGranted, crate.owner]).toEqual([true, 'p1']);
});
