import { describe, expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { restoreEntity } from '../internal.ts';
import { copyOf, type Member, Party, Player, star } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';
import { Wire } from '../testing/wire.ts';

const Crate = defineReplica('Crate', { name: field.string(), x: field.int() }, { onOwnerLeave: 'keep' });
const Score = defineReplica(
  'Score',
  { name: field.string(), points: field.int() },
  { authority: 'host', onOwnerLeave: 'keep' },
);
const Secret = defineReplica(
  'Secret',
  { name: field.string(), x: field.int() },
  { interest: (secret) => secret.x > 100, onOwnerLeave: 'keep' },
);
const Hand = defineReplica(
  'Hand',
  { name: field.string(), cards: field.array(field.int(), { ownerOnly: true }) },
  { authority: 'host' },
);

function link(server: Member, client: Member) {
  server.pushConnection(client.id);
  client.pushConnection(server.id);
}

/** Three connected peers with connections pushed by hand. `old` is the server. */
async function trio(conditions = {}) {
  const party = new Party({ replicas: [Player, Crate, Score, Secret, Hand], autoManageConnections: false }, conditions);
  const [old, a, b] = [await party.add('old', { role: 'server' }), await party.add('a'), await party.add('b')];
  for (const [from, to] of [
    [a, old],
    [b, old],
    [b, a],
  ])
    await party.connect(from, to);
  await party.settle();
  link(old, a);
  link(old, b);
  const migrate = async () => {
    for (const member of [a, b]) {
      member.popConnection('old');
      member.log.length = 0;
    }
    a.setRole('server');
    a.releaseOwner('old');
    link(a, b);
    await party.settle(2000);
  };
  return { party, network: party.network, old, a, b, migrate };
}

describe('a change of host', () => {
  it('keeps the same objects, ids and owners', async () => {
    const { party, network, old, a, b, migrate } = await trio();
    old.spawn(Player, { name: 'host' });
    const crate = old.spawn(Crate, { name: 'crate' });
    const score = old.spawn(Score, { name: 'score', points: 3 }, { owner: 'b' });
    const [ada, bob] = [a.spawn(Player, { name: 'Ada' }), b.spawn(Player, { name: 'Bob' })];
    await party.settle();
    const kept = [crate, score, ada, bob].map((entity) => copyOf(b, entity));
    network.crash('old');
    bob.x = 9;
    await migrate();
    copyOf(a, crate).x = 4;
    copyOf(a, score).points++;
    await party.settle();

    expect(b.all().filter((entity) => !(kept as unknown[]).includes(entity))).toEqual([]);
    expect(b.log).toEqual(['owner crate old>a', 'despawn host']);
    expect(kept).toMatchObject([{ x: 4 }, { points: 4, owner: 'b' }, { owner: 'a' }, { owner: 'b' }]);
    expect(copyOf(a, bob).x).toBe(9);
    expect(party.trouble).toEqual([]);
  });

  it("takes a client's spawns and despawns from the gap", async () => {
    const { party, network, a, b, migrate } = await trio();
    const doomed = b.spawn(Player, { name: 'doomed' });
    await party.settle();
    network.crash('old');
    b.despawn(doomed);
    b.spawn(Player, { name: 'new' });
    await migrate();
    expect(a.all(Player).map(({ name }) => name)).toEqual(['new']);
    expect(b.log).toEqual([]);
  });

  it('does not bring back what the old host despawned without the owner hearing', async () => {
    const { party, network, old, a, b, migrate } = await trio();
    const bob = b.spawn(Player, { name: 'Bob' });
    await party.settle();
    network.setConditions({ loss: 1 }, { from: 'old', to: 'b' });
    old.despawn(copyOf(old, bob));
    await party.settle();
    network.crash('old');
    await migrate();
    expect([a.all(), b.all()]).toEqual([[], []]);
  });

  it('lets the new host decide who owns what', async () => {
    const { party, network, old, a, b, migrate } = await trio();
    const crate = b.spawn(Crate, { name: 'crate' });
    await party.settle();
    network.setConditions({ loss: 1 }, { from: 'old', to: 'b' });
    old.setOwner(copyOf(old, crate), 'a');
    await party.settle();
    network.crash('old');
    crate.x = 99;
    await migrate();
    expect([crate, copyOf(a, crate)]).toMatchObject([
      { owner: 'a', x: 0 },
      { owner: 'a', x: 0 },
    ]);
  });

  it('never moves an entity back to the older copy of the new host', async () => {
    const { party, network, old, a, b, migrate } = await trio();
    const c = await party.add('c');
    await party.connect(c, old);
    await party.settle();
    link(old, c);
    const runner = c.spawn(Player);
    c.on('tick', () => runner.x++);
    await party.settle();
    network.setConditions({ loss: 1 }, { from: 'old', to: 'a' });
    await party.settle();
    network.crash('old');
    await party.settle();
    const { x } = copyOf(b, runner);
    await migrate();
    expect(copyOf(a, runner).x).toBeLessThan(x);
    expect(copyOf(b, runner).x).toBe(x);
  });

  it.each([0, 30, 400])('swaps roles over one connection, with the ends %i ms apart', async (gapMs) => {
    const { party, old, a } = await trio({ jitterMs: 45, loss: 0.1, duplicate: 0.1 });
    old.popConnection('b');
    const [first, second] = [old.spawn(Player, { name: 'first' }), a.spawn(Player, { name: 'second' })];
    old.on('tick', (tick) => (first.x = Math.min(tick, 300)));
    a.on('tick', (tick) => (second.x = Math.min(tick, 300)));
    for (let swap = 0; swap < 9; swap++) {
      await party.settle(700 - swap * 80);
      old.setRole(swap % 2 ? 'server' : 'client');
      await party.settle(gapMs);
      a.setRole(swap % 2 ? 'client' : 'server');
    }
    await party.settle(20_000);
    expect([copyOf(a, first).x, copyOf(old, second).x]).toEqual([300, 300]);
    expect([old.log, a.log]).toEqual([
      ['spawn first', 'spawn second'],
      ['spawn second', 'spawn first'],
    ]);
    expect(party.trouble).toEqual([]);
  });

  it('merges a healed partition, leaving out what the demoted host withholds', async () => {
    const { party, old, a, migrate } = await trio();
    const avatar = old.spawn(Player, { name: 'avatar' });
    const crate = old.spawn(Crate, { name: 'crate' });
    await party.settle();
    await migrate();
    old.spawn(Crate, { name: 'duplicate' });
    old.popConnection('a');
    old.popConnection('b');
    old.setRole('client');
    old.pushConnection('a', { offer: (entity) => entity instanceof Player });
    a.pushConnection('old');
    await party.settle();
    for (const member of party.members) {
      expect(member.all(Crate)).toMatchObject([{ name: 'crate', owner: 'a' }]);
      expect(member.all(Player)).toMatchObject([{ name: 'avatar', owner: 'old' }]);
    }
    expect(old.all()).toEqual([avatar, crate]);
    expect(party.trouble).toEqual([]);
  });

  it('gives a reloaded player its entities back', async () => {
    const { party, old, a, b } = await trio();
    const ada = a.spawn(Player, { name: 'Ada', x: 1 });
    await party.settle(5000);
    ada.x = 2;
    await party.settle();
    await party.network.run(a.peer.disconnect());
    const again = await party.add('a');
    await party.connect(again, old);
    await party.settle(200);
    link(old, again);
    await party.settle(400);
    expect(copyOf(again, ada)).toMatchObject({ x: 2, hasAuthority: true });
    copyOf(again, ada).x = 3;
    await party.settle();
    expect(copyOf(b, ada).x).toBe(3);
  });

  it('replaces an entity that is restored under the same id', async () => {
    const { party, old, a, b } = await trio();
    const ada = a.spawn(Player, { name: 'Ada' });
    await party.settle();
    a.despawn(ada);
    await party.settle();
    restoreEntity(old, Player, ada.networkId, 'a', { name: 'saved', x: 5 });
    await party.settle();
    old.despawn(copyOf(old, ada));
    restoreEntity(old, Player, ada.networkId, 'a', { name: 'saved again', x: 6 });
    await party.settle();
    copyOf(a, ada).y = 1;
    await party.settle();
    expect(b.all(Player)).toMatchObject([{ name: 'saved again', x: 6, y: 1, owner: 'a' }]);
  });
});

describe('a standby', () => {
  it('holds hidden entities and owner-only fields, and exposes them only as host', async () => {
    const { party, network, old, a, b, migrate } = await trio();
    const secret = old.spawn(Secret, { name: 'secret', x: 1 });
    const hand = old.spawn(Hand, { name: 'hand', cards: [1] }, { owner: 'b' });
    await party.settle();
    Object.assign(old.getConnection('a') ?? {}, { $standby: true });
    await party.settle();
    secret.x = 2;
    hand.cards.push(2);
    await party.settle();
    expect(a.log).toEqual(['spawn hand']);
    expect([a.get(secret.networkId), a.all(Secret), copyOf(a, hand).cards]).toEqual([undefined, [], []]);

    network.crash('old');
    await migrate();
    expect(copyOf(a, secret)).toMatchObject({ x: 2, owner: 'a' });
    expect([copyOf(a, hand).cards, copyOf(b, hand).cards]).toEqual([
      [1, 2],
      [1, 2],
    ]);
    expect(b.all(Secret)).toEqual([]);
  });

  it("shows its game's hooks nothing of what it only holds", async () => {
    const { party, old, a } = await trio();
    Object.assign(old.getConnection('a') ?? {}, { $standby: true });
    const hand = old.spawn(Hand, { name: 'hand', cards: [1] }, { owner: 'b' });
    await party.settle();
    const applied: unknown[] = [];
    a.$hooks.applied = (entity) => applied.push(entity);
    const secret = old.spawn(Secret);
    await party.settle();
    secret.x = 2;
    hand.cards.push(2);
    await party.settle();
    expect(applied).toEqual([]);
  });

  it("constructs an entity without another's owner-only fields, but with its own", async () => {
    const seen: unknown[] = [];
    class Watched extends Hand {
      override deserializeConstruction() {
        seen.push([this.owner, [...this.cards]]);
        return true;
      }
    }
    const party = new Party({ replicas: [Watched] });
    const server = await party.add('server', { role: 'server' });
    await party.join('a');
    Object.assign(server.getConnection('a') ?? {}, { $standby: true });
    for (const owner of ['a', 'server']) server.spawn(Watched, { cards: [1] }, { owner });
    await party.settle();
    expect(seen).toEqual([
      ['a', [1]],
      ['server', []],
    ]);
  });

  it('is sent no hand-written replica that is hidden from it', async () => {
    class Shy extends Soldier {
      override queryConstruction() {
        return 'never-construct' as const;
      }
    }
    const { party, server, a } = await star(allocating(Soldier));
    Object.assign(server.getConnection('a') ?? {}, { $standby: true });
    server.spawn(Shy);
    await party.settle();
    a.setRole('server');
    expect(a.all()).toEqual([]);
  });

  it('sees entities come and go as any client does, and loses the hidden ones with the duty', async () => {
    const { party, old, a } = await trio();
    const connection = Object.assign(old.getConnection('a') ?? {}, { $standby: true });
    const secret = old.spawn(Secret, { name: 'secret' });
    for (const x of [0, 101, 0, 102, 0]) {
      secret.x = x;
      await party.settle();
      expect(a.all(Secret).map((each) => each.x)).toEqual(x ? [x] : []);
    }
    expect(a.log).toEqual(['spawn secret', 'despawn secret', 'spawn secret', 'despawn secret']);
    connection.$standby = false;
    await party.settle();
    a.setRole('server');
    expect(a.all()).toEqual([]);
  });
});

it.each(['server', 'client'] as const)('takes the state of a %s that restarts from tick 0', (role) => {
  const wire = new Wire();
  const otherRole = role === 'server' ? 'client' : 'server';
  const other = wire.add(otherRole, { role: otherRole, replicas: [Player] });
  for (const x of [20, 2]) {
    const writer = wire.add(role, { role, replicas: [Player] });
    const player = restoreEntity(writer, Player, 7, role, {});
    for (let tick = 1; tick <= x; tick++) {
      player.x = tick;
      writer.update();
    }
    other.popConnection(role);
    writer.pushConnection(otherRole);
    other.pushConnection(role);
    wire.drain();
    expect(other.all()).toMatchObject([{ x }]);
    writer.popConnection(otherRole);
    wire.drain();
  }
});
