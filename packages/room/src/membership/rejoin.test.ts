import { describe, expect, test } from 'vitest';
import type { Room, RoomOptions } from '../index.ts';
import { Crate, dice, Party, Player, worldOf } from '../testing/party.ts';

const REJOIN_GRACE_MS = 5000;
const DELAYS_MS = [0, 100, 1000];

/** Four players with a Player each for the second and the fourth, in a world that takes a while to download. */
async function slowWorld(options: Partial<RoomOptions>, playersCome: 'first' | 'last') {
  const party = new Party({ latencyMs: 50, bytesPerSecond: 50_000 }, { rejoinGraceMs: REJOIN_GRACE_MS, ...options });
  const [founder, host, heir, guest] = await party.gather(4);
  const spawnPlayers = () => new Map([host, guest].map((room) => [room, room.spawn(Player).networkId]));
  const early = playersCome === 'first' ? spawnPlayers() : undefined;
  await party.network.advance(500);
  const roll = dice(1);
  for (let index = 0; index < 4000; index++) founder.spawn(Crate, { x: roll(40_000), y: roll(40_000) });
  const playerIds = early ?? spawnPlayers();
  await party.network.advance(4000);

  const reload = (room: Room) => {
    party.closeTab(room);
    return party.join(`${room.id} again`, { rejoinKey: room.rejoinKey });
  };
  const expectHandedOn = async (from: Room, to: Room) => {
    await party.settle();
    await party.network.advance(2 * REJOIN_GRACE_MS);
    expect(heir.isHost).toBe(true);
    for (const room of party.rooms) expect(room.replicas.get(playerIds.get(from))?.owner).toBe(to.id);
  };
  const afterWelcome = async (delayMs: number) => {
    await party.network.runUntil(() => host.isHost && !heir.players.includes(founder.id));
    await party.network.advance(delayMs);
  };
  return { party, founder, host, heir, guest, reload, expectHandedOn, afterWelcome };
}

describe.each(['star', 'mesh'] as const)('the next host of a %s takes over during its download', (topology) => {
  describe.each([
    ['once', 'last'],
    ['twice', 'first'],
    ['twice', 'last'],
  ] as const)('and knows a guest who has reloaded %s, whose entity comes %s', (times, playersCome) => {
    test.each(DELAYS_MS)('%i ms in', async (delayMs) => {
      const { party, founder, host, heir, guest, ...steps } = await slowWorld({ topology }, playersCome);
      party.network.partition([heir.id], { keepSignaling: true });
      party.closeTab(founder);
      await party.network.runUntil(() => host.isHost);
      const reloaded = await steps.reload(guest);
      party.network.heal();
      await steps.afterWelcome(delayMs);
      party.closeTab(host);
      await steps.expectHandedOn(guest, times === 'once' ? reloaded : await steps.reload(reloaded));
    });
  });

  test('and keeps the place of every player, though it also keeps some for those who have gone', async () => {
    const options = { topology, maxPlayers: 5, rejoinGraceMs: 30_000 };
    const { party, founder, host, heir, guest, ...steps } = await slowWorld(options, 'last');
    const bystander = await party.join('bystander');
    await party.settle();
    party.network.partition([heir.id], { keepSignaling: true });
    party.closeTab(founder);
    await party.network.runUntil(() => host.isHost);
    await steps.reload(guest);
    party.network.heal();
    await steps.afterWelcome(0);
    party.closeTab(host);
    await party.network.advance(10_000);
    expect([bystander.status, bystander.hostId]).toEqual(['connected', heir.id]);
  });

  test.each(DELAYS_MS)(
    'and knows the reloaded host, whose standby it had only just become (%i ms)',
    async (delayMs) => {
      const { party, founder, host, ...steps } = await slowWorld({ topology, standbys: 1 }, 'first');
      party.closeTab(founder);
      await steps.afterWelcome(delayMs);
      await steps.expectHandedOn(host, await steps.reload(host));
    },
  );
});

test("a page that took a host's key keeps its entities, even if that host reconnects to a successor first", async () => {
  const party = new Party(undefined, { rejoinGraceMs: 30_000 });
  const [first, heir] = await party.gather(4);
  const second = await party.join('second', { rejoinKey: first.rejoinKey });
  await party.settle();
  const player = second.spawn(Player);
  await party.network.advance(1000);
  party.network.partition([first.id, second.id]);
  await party.network.runUntil(() => heir.isHost);
  party.network.heal();
  party.network.partition([second.id]);
  await party.network.advance(6000);
  party.network.heal();
  await party.network.advance(15_000);
  expect([first.status, second.status, player.owner]).toEqual(['left', 'connected', 'second']);
  expect(party.takeErrors()).toMatchObject([{ code: 'kicked' }]);
});

describe.each(['star', 'mesh'] as const)('before the host of a %s has missed them, a player', (topology) => {
  async function setUp() {
    const party = new Party(undefined, { topology });
    const rooms = await party.gather(3);
    const [host, guest, bystander] = rooms;
    const avatar = guest.spawn(Player);
    await party.network.advance(500);
    const [events, reasons] = [[], []];
    host.peer.on('disconnect', ({ reason }) => reasons.push(reason));
    for (const room of [host, bystander]) {
      for (const name of ['join', 'leave', 'despawn'] as const) room.on(name, () => events.push(name));
    }
    return { party, network: party.network, host, guest, avatar, events, reasons };
  }

  test('who connects afresh keeps their place and their entities', async () => {
    const { party, network, host, guest, avatar, events, reasons } = await setUp();
    network.partition([guest.id], { keepSignaling: true });
    guest.peer.closeConnection(host.id, { notify: false });
    await network.advance(200);
    network.heal();
    avatar.x = 5;
    await network.advance(12_000);
    expect([reasons, events, host.players]).toEqual([['replaced'], [], ['p0', 'p1', 'p2']]);
    for (const room of party.rooms) expect(worldOf(room)).toMatchObject([{ owner: 'p1', x: 5 }]);
  });

  test('who restarts under the same id plays on with their entities', async () => {
    const { party, network, guest, reasons } = await setUp();
    party.crash(guest);
    const again = await party.join(guest.id);
    again.all(Player)[0].x = 5;
    again.spawn(Player, { x: 6 });
    await network.advance(12_000);
    expect(reasons).toEqual(['replaced']);
    for (const room of party.rooms) expect(room.all(Player).map(({ x }) => x)).toEqual([5, 6]);
  });
});

test("with no grace period, a player's key gets nothing of theirs", async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  guest.spawn(Player);
  await party.join('second', { rejoinKey: guest.rejoinKey });
  await party.network.advance(500);
  expect([host.players, host.all(Player)[0].owner]).toEqual([['p0', 'p1', 'second'], 'p1']);
});

test('a player who reconnects in their grace period is not removed at its end', async () => {
  const party = new Party(undefined, { rejoinGraceMs: 3000 });
  const [host, guest] = await party.gather(2);
  guest.spawn(Player);
  await party.network.advance(500);
  party.closeTab(guest);
  await party.network.runUntil(() => host.players.length === 1);
  await party.join('p1', { rejoinKey: guest.rejoinKey });
  await party.network.advance(4000);
  expect([host.players, host.all(Player).length]).toEqual([['p0', 'p1'], 1]);
});
