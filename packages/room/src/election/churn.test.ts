import { expect, test } from 'vitest';
import { defineReplica, field, type Room } from '../index.ts';
import { dice, Party, Player, seeds, worldOf } from '../testing/party.ts';

const Score = defineReplica('Score', { points: field.int() }, { authority: 'host', onOwnerLeave: 'keep' });
const MISHAPS = ['crash', 'close', 'reload', 'restart', 'leave', 'join', 'sleep', 'outage', 'outage', 'split'] as const;
const GAPS_MS = [100, 3000, 15_000, 25_000];
const GRACE_MS = 20_000;

test.each(seeds(Number(process.env.CHURN_SEEDS ?? 80)))(
  'random mishaps end with one host and one world (seed %i)',
  async (seed) => {
    const below = dice(seed);
    const party = new Party(
      { seed, latencyMs: 40, jitterMs: 10, loss: seed % 2 ? 0.05 : 0 },
      {
        replicas: [Player, Score],
        topology: seed % 3 ? 'star' : 'mesh',
        rejoinGraceMs: GRACE_MS,
        joinTimeoutMs: 300_000,
        tickRate: 5,
      },
    );
    const { network } = party;
    const founders = await party.gather(2 + below(3));
    for (const room of founders) room.spawn(Player, { name: room.id });
    founders[0].spawn(Score);
    await network.advance(1000);

    // One founder may sleep or be cut off, but stays, so that someone always has the score.
    const survivor = founders[below(founders.length)];
    const hostIds = (): string => party.rooms.map(({ hostId }) => hostId).join();
    const story: string[] = [];
    const joins: Promise<unknown>[] = [];
    // A host that found the room empty keeps its blank world once it has a guest.
    let isRefounded = false;
    const watch = (room: Room): void => {
      isRefounded ||= !room.isHost && room.all(Score).length === 0;
    };
    const join = (id: string, rejoinKey: string): void => {
      const joined = party.start(id, { rejoinKey }).then((room) => {
        room.spawn(Player, { name: id });
        watch(room);
        room.on('host', () => watch(room));
      });
      joins.push(joined);
    };
    for (let step = 0; step < 8; step++) {
      const rooms = below(2) && party.hosts.length > 0 ? party.hosts : party.rooms;
      const room = rooms[below(rooms.length)];
      const mishap = MISHAPS[below(MISHAPS.length)];
      if (mishap === 'join') join(`n${step}`, `key ${step}`);
      else if (mishap === 'sleep') network.stall(room.id, below(15_000));
      else if (mishap === 'outage') network.partition(below(2) ? [room.id] : party.rooms.map(({ id }) => id));
      else if (mishap === 'split') {
        const side = party.rooms.map(({ id }) => id).filter((id) => id === room.id || below(2));
        network.partition(side, { keepSignaling: !below(2) });
      } else if (room === survivor) continue;
      else if (mishap === 'crash' || mishap === 'restart') party.crash(room);
      else if (mishap === 'leave') room.leave();
      else party.closeTab(room);
      if (mishap === 'reload' || mishap === 'restart') join(`r${step}`, room.rejoinKey);
      const gapMs = below(GAPS_MS[below(GAPS_MS.length)]);
      story.push(`${mishap === 'join' ? mishap : `${mishap} ${room.id}`}, then ${gapMs} ms`);
      await network.advance(gapMs);
      for (const host of party.hosts) for (const score of host.all(Score)) score.points++;
      if (below(3) === 0) {
        network.heal();
        story.push('heal');
        // The next mishap strikes in the middle of a change of host, if one follows.
        const before = hostIds();
        const untilMs = network.clock.now() + 8000;
        await network.runUntil(() => hostIds() !== before || network.clock.now() > untilMs);
      }
    }
    network.heal();
    await network.run(Promise.all(joins));
    await network.advance(GRACE_MS + 30_000);

    const told = story.join('; ');
    expect(party.hosts.length, told).toBe(1);
    const [host] = party.hosts;
    const viewOf = (room: Room) => [room.status, room.hostId, room.epoch, room.players, worldOf(room)];
    for (const room of party.rooms) expect(viewOf(room), told).toEqual(viewOf(host));
    expect(host.players.toSorted(), told).toEqual(party.rooms.map(({ id }) => id).sort());
    if (!isRefounded) expect(host.all(Score).length, told).toBe(1);
  },
);
