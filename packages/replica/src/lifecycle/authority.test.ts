import { type BitStream, utf8 } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import { describe, expect, it } from 'vitest';
import {
  defineReplica,
  EntityRpcs,
  field,
  type ReplicaConnection,
  type ReplicaManager,
  type ReplicaRules,
} from '../index.ts';
import { restoreEntity, teleport } from '../internal.ts';
import { entityOf } from '../model/replica.ts';
import { LANES } from '../snapshot/state.ts';
import { copyOf, type Member, mesh, type Options, Party, Player, star } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

const unit = (rules: ReplicaRules, once = false) => defineReplica('Unit', { x: field.int({ once }) }, rules);

describe('authority', () => {
  it('never sends a write made without it, and warns once', async () => {
    const { party, server, a, b } = await star();
    const ada = a.spawn(Player);
    await party.settle();
    copyOf(b, ada).x = 5;
    copyOf(b, ada).x = 6;
    await party.settle();
    expect(copyOf(server, ada).x).toBe(0);
    expect(b.problems).toMatchObject([{ code: 'not-authority', message: expect.stringContaining('Player.x') }]);
    expect(() => b.despawn(copyOf(b, ada))).toThrow(expect.objectContaining({ code: 'not-authority' }));
    ada.y = 1;
    await party.settle();
    expect({ ...copyOf(b, ada) }).toEqual({ ...ada });
  });

  describe("keeps received states out of the game's own objects", () => {
    const Body = defineReplica(
      'Body',
      { at: field.vector2(), goal: field.vector2() },
      { authority: 'host', spawnBy: 'anyone' },
    );

    it('when one is assigned without it', async () => {
      const { party, server, a } = await star({ replicas: [Body] });
      const [hero, flag] = [server.spawn(Body, {}, { owner: 'a' }), server.spawn(Body, { at: { x: 1, y: 1 } })];
      await party.settle();
      copyOf(a, hero).goal = copyOf(a, flag).at;
      hero.goal = { x: 5, y: 5 };
      await party.settle();
      expect([copyOf(a, hero).goal, copyOf(a, flag).at]).toEqual([hero.goal, flag.at]);
    });

    it('when an entity is spawned for another peer to write', async () => {
      const { party, server, a } = await star({ replicas: [Body] });
      const origin = { x: 0, y: 0 };
      const body = Object.assign(new Body(), { at: origin, goal: origin });
      a.reference(body);
      await party.settle();
      Object.assign(copyOf(server, body), { at: { x: 7, y: 0 }, goal: { x: 9, y: 0 } });
      await party.settle();
      expect([body.at.x, body.goal.x, origin.x]).toEqual([7, 9, 0]);
    });
  });

  it("refuses, on receipt, a client's claim to another's entity", async () => {
    const { party, server, a, b } = await star();
    const ada = a.spawn(Player, { x: 1 });
    await party.settle();
    b.dereference(copyOf(b, ada));
    const double = restoreEntity(b, Player, ada.networkId, 'b', { x: 666 });
    b.on('tick', (tick) => tick % 2 && double.isSpawned && double.x++);
    await party.settle();
    expect(b.problems).toMatchObject([{ code: 'spawn-refused' }]);
    b.despawn(restoreEntity(b, Player, ada.networkId, 'b', {}));
    await party.settle();
    expect([ada, copyOf(server, ada)]).toMatchObject([
      { x: 1, isSpawned: true },
      { x: 1, owner: 'a' },
    ]);
  });

  it("refuses, on receipt, an owner's change to a field that is sent once", async () => {
    const Unit = unit({}, true);
    const { party, server, a, b } = await star({ replicas: [Unit] });
    const own = a.spawn(Unit, { x: 1 });
    await party.settle();
    // As a tampered client would, which goes past the field's own check.
    const { state } = entityOf(own);
    state.data[LANES]++;
    teleport(own);
    await party.settle();
    expect([copyOf(server, own).x, copyOf(b, own).x]).toEqual([1, 1]);
  });

  it("lets the host write what a player owns, when the rule is 'host'", async () => {
    const Unit = unit({ authority: 'host', spawnBy: 'anyone' });
    const { party, server, a, b } = await star({ replicas: [Unit] });
    const mine = a.spawn(Unit, { x: 1 });
    await party.settle();
    mine.x = 50;
    await party.settle();
    expect(copyOf(server, mine)).toMatchObject({ x: 1, owner: 'a', hasAuthority: true });
    copyOf(server, mine).x = 2;
    await party.settle();
    expect([mine.x, copyOf(b, mine).x]).toEqual([2, 2]);
    a.despawn(mine);
    await party.settle();
    expect(b.all()).toEqual([]);
    expect(party.trouble).toEqual([]);
  });

  it("keeps the spawning and despawning of a 'host' type to the host, whatever a client's own rules say", async () => {
    const [Strict, Lax] = [unit({ authority: 'host' }), unit({ authority: 'host', spawnBy: 'anyone' })];
    const { party, server, a } = await star({ replicas: [Strict] });
    expect(() => a.spawn(Strict)).toThrow(expect.objectContaining({ code: 'not-authority' }));
    const lax = await party.join('lax', { replicas: [Lax] });
    const debt = server.spawn(Strict, { x: -5 }, { owner: 'lax' });
    lax.spawn(Lax, { x: 1000 });
    await party.settle();
    expect(lax.all(Lax).map(({ x }) => x)).toEqual([-5]);
    lax.despawn(lax.all()[0]);
    await party.settle();
    expect(server.all()).toEqual([debt]);
  });

  it("refuses, on receipt, a client's spawn in another's name", async () => {
    class Pushy extends Player {
      override queryConstruction() {
        return 'send-construction' as const;
      }
    }
    const { party, server, a, b } = await star();
    const pushy = await party.join('pushy', { replicas: [Pushy] });
    for (const [index, owner] of ['a', 'server'].entries()) restoreEntity(pushy, Pushy, index + 1, owner, {});
    await party.settle();
    expect([server.log, a.log, b.log]).toEqual([[], [], []]);
  });

  it('names the sender as the creator of what a client offers', async () => {
    const { party, server, a } = await star();
    const player = a.spawn(Player);
    entityOf(player).creator = 'b';
    a.pushConnection('server');
    await party.settle();
    expect(copyOf(server, player).creatingSystemGuid).toBe('a');
  });

  it('takes no state from an owner that sends its entity again as another type', async () => {
    const Unit = unit({});
    const { party, server, a } = await star({ replicas: [Player, Unit] });
    const own = a.spawn(Unit, { x: 1 });
    await party.settle();
    a.dereference(own);
    restoreEntity(a, Player, own.networkId, 'a', { x: 66 });
    await party.settle();
    expect(server.all()).toMatchObject([{ x: 1 }]);
  });

  it("replaces a client's entity with the server's of another type under its id", async () => {
    const Unit = unit({});
    const party = new Party({ replicas: [Player, Unit] });
    const server = await party.add('server', { role: 'server' });
    const client = await party.add('client');
    server.reference(Object.assign(new Unit(), { x: 5 }), { networkId: 7 });
    const own = new Player();
    client.reference(own, { networkId: 7 });
    await party.connect(client, server);
    await party.settle();
    expect([own.isSpawned, client.all(Unit)]).toMatchObject([false, [{ x: 5, owner: 'server' }]]);
  });

  it('takes a refusal only from the host', async () => {
    const [Lax, Strict] = [unit({}), unit({ spawnBy: 'host' })];
    const { party, a, b } = await mesh({ hostId: 'a', replicas: [Lax] });
    const pretender = await party.add('pretender', { hostId: 'pretender', replicas: [Strict] });
    await party.connect(pretender, b);
    const own = b.spawn(Lax);
    await party.settle();
    expect([own.isSpawned, a.all().length, party.trouble]).toEqual([true, 1, []]);
  });

  it('does not let an owner despawn what only the host may spawn and write', async () => {
    const Unit = unit({ authority: 'host' });
    const { party, server, a } = await star({ replicas: [Unit] });
    const debt = server.spawn(Unit, {}, { owner: 'a' });
    await party.settle();
    expect(() => a.despawn(copyOf(a, debt))).toThrow(expect.objectContaining({ code: 'not-authority' }));
  });

  it('vets spawns with a function', async () => {
    const Unit = unit({ spawnBy: (entity, from) => from === 'a' && (entity as { x?: number }).x === 1 });
    const { party, server, a, b } = await star({ replicas: [Unit] });
    for (const member of [a, b]) for (const x of [1, 2]) member.spawn(Unit, { x });
    await party.settle();
    for (const member of [server, a, b]) expect(member.all()).toMatchObject([{ owner: 'a', x: 1 }]);
  });

  it('lets a spawnBy function see the fields that only the owner and the host get', async () => {
    const fields = { gold: field.int({ ownerOnly: true }) };
    const Purse = defineReplica('Purse', fields, { spawnBy: ({ gold }) => gold < 10 });
    const { party, server, a } = await star({ replicas: [Purse] });
    for (const gold of [5, 500]) a.spawn(Purse, { gold });
    await party.settle();
    expect(server.all()).toMatchObject([{ gold: 5 }]);
  });

  it("gets past a run of a client's next ids that another has taken, after one refusal", async () => {
    const Unit = unit({ interest: () => false });
    const { party, a, b } = await star({ replicas: [Unit] });
    const { networkId } = a.spawn(Unit);
    for (const step of [1, 2]) b.reference(new Unit(), { networkId: networkId + step });
    await party.settle();
    const refused = a.spawn(Unit);
    await party.settle();
    const next = a.spawn(Unit);
    await party.settle();
    expect([refused.isSpawned, next.isSpawned]).toEqual([false, true]);
  });

  it("links a client's own copy of a 'host' type under a fixed id, though the host has used that id before", async () => {
    const Unit = unit({ authority: 'host' });
    const party = new Party({ replicas: [Unit] });
    const [server, client] = [await party.add('server', { role: 'server' }), await party.add('client')];
    server.despawn(restoreEntity(server, Unit, 7, 'server', {}));
    restoreEntity(server, Unit, 7, 'server', { x: 5 });
    const own = new Unit();
    client.reference(own, { networkId: 7 });
    await party.connect(client, server);
    await party.settle();
    expect(own).toMatchObject({ isSpawned: true, x: 5, owner: 'server' });
  });

  it('writes no more to a copy that has been dereferenced', async () => {
    const { party, server, a } = await star();
    const bot = server.spawn(Player);
    await party.settle();
    const copy = copyOf(a, bot);
    a.dereference(copy);
    bot.x = 5;
    await party.settle();
    expect(copy.x).toBe(0);
  });

  it('limits the entities of one owner', async () => {
    const { party, server, a } = await star();
    for (let count = 0; count < 4096; count++) a.spawn(Player);
    await party.settle(2000);
    expect([server.all().length, party.trouble]).toEqual([4096, []]);
    const extra = a.spawn(Player);
    await party.settle();
    expect([server.all().length, extra.isSpawned, party.trouble]).toEqual([4096, false, ['spawn-refused']]);
  });

  it('refuses a flood of spawns without dropping the client', async () => {
    const party = new Party({ maxEntitiesPerOwner: 2 });
    const server = await party.add('server', { role: 'server' });
    const client = await party.join('client');
    for (let count = 0; count < 12_000; count++) client.spawn(Player);
    await party.settle(5000);
    expect([server.all().length, client.all().length, server.drops]).toEqual([2, 2, []]);
  });
});

describe.each([
  [
    'star',
    async (options?: Options) => star(options).then(({ party, server, a, b }) => ({ party, host: server, a, b })),
  ],
  [
    'mesh',
    async (options?: Options) =>
      mesh({ ...options, hostId: 'c' }).then(({ party, a, b, c }) => ({ party, host: c, a, b })),
  ],
])('setOwner in a %s', (_, make) => {
  it("moves authority, and ignores the former owner's late updates", async () => {
    const { party, host, a, b } = await make();
    const ball = a.spawn(Player, { name: 'ball' });
    a.on('tick', () => ball.hasAuthority && ball.x++);
    await party.settle();
    party.network.setConditions({ latencyMs: 1000 }, { from: host.id, to: 'a' });
    host.setOwner(copyOf(host, ball), 'b');
    const { x } = copyOf(host, ball);
    await party.settle(900);
    expect(ball.x).toBeGreaterThan(x + 10);
    expect([copyOf(host, ball).x, copyOf(b, ball).x]).toEqual([x, x]);
    copyOf(b, ball).y = 7;
    await party.settle(3000);
    for (const member of party.members) {
      expect(copyOf(member, ball)).toMatchObject({ x, y: 7, owner: 'b', hasAuthority: member === b });
      expect(member.log).toEqual(['spawn ball', 'owner ball a>b']);
    }
    expect(party.trouble).toEqual([]);
  });

  it('names the true previous owner when a listener moves the entity first', async () => {
    const { party, host } = await make();
    const ball = host.spawn(Player, { name: 'ball' });
    await party.settle();
    ball.onChange('x', () => host.setOwner(ball, 'b'));
    ball.x = 5;
    host.setOwner(ball, 'a');
    expect(host.log).toEqual(['spawn ball', `owner ball ${host.id}>b`, 'owner ball b>a']);
  });

  it.each([
    ['despawns', 'despawn ball'],
    ['moves', 'owner ball'],
  ])('does nothing more when a listener %s the entity first', async (act, event) => {
    const { host } = await make();
    const ball = host.spawn(Player, { name: 'ball' });
    host.update();
    ball.onChange('x', () => (act === 'moves' ? host.setOwner(ball, 'a') : host.despawn(ball)));
    ball.x = 5;
    host.setOwner(ball, 'a');
    expect(host.log).toEqual(['spawn ball', expect.stringContaining(event)]);
  });

  it.each(['spawn', 'setOwner'])("takes no leaver's entity back from one who had it by %s", async (way) => {
    const { party, host, a, b } = await make();
    party.network.setConditions({ latencyMs: 2000 }, { from: host.id, to: 'a' });
    const ball = host.spawn(Player, { name: 'ball' }, way === 'spawn' ? { owner: 'a' } : {});
    host.setOwner(ball, 'a');
    await party.settle(300);
    host.setOwner(ball, 'b');
    await party.settle(300);
    b.peer.disconnect();
    await party.settle(10_000);
    expect([host.all(), a.all()]).toEqual([[], []]);
    expect(host.log.filter((line) => !line.startsWith('owner'))).toEqual(['spawn ball', 'despawn ball']);
    expect(party.trouble).toEqual([]);
  });

  it('removes from its owner a hand-written replica that the host despawned between pairings', async () => {
    const { party, host, a } = await make(allocating(Soldier));
    const soldier = a.spawn(Soldier, { name: 'Sam' });
    await party.settle();
    host.popConnection('a');
    host.despawn(copyOf(host, soldier));
    host.pushConnection('a');
    await party.settle();
    for (const member of party.members) expect(member.log).toEqual(['spawn Sam', 'despawn Sam']);
    expect(party.trouble).toEqual([]);
  });

  it("hands over the host's last write", async () => {
    const { party, host, a } = await make();
    const ball = host.spawn(Player);
    await party.settle();
    ball.x = 5;
    host.setOwner(ball, 'a');
    await party.settle();
    expect(copyOf(a, ball)).toMatchObject({ x: 5, hasAuthority: true });
  });
});

describe('a mesh', () => {
  it('sends state straight from each owner, with no host at all', async () => {
    const { party, network, a, b, c } = await mesh();
    const ada = a.spawn(Player, { name: 'Ada' });
    await party.settle();
    network.setConditions({ loss: 1 }, { from: 'a', to: 'c' });
    ada.x = 1;
    await party.settle();
    expect([copyOf(b, ada).x, copyOf(c, ada).x]).toEqual([1, 0]);
    network.setConditions({ loss: 0 });
    await network.run(a.peer.disconnect());
    await party.settle();
    expect([b.all(), c.all()]).toEqual([[], []]);
  });

  it('keeps nothing of a departed peer that the host never had', async () => {
    const Crate = defineReplica('Crate', { x: field.int() }, { onOwnerLeave: 'keep' });
    const { party, network, a, b, c } = await mesh({ hostId: 'c', replicas: [Player, Crate] });
    network.setConditions({ loss: 1 }, { from: 'a', to: 'c' });
    a.spawn(Player);
    a.spawn(Crate);
    await party.settle();
    expect([b.all().length, c.all().length]).toEqual([2, 0]);
    network.crash('a');
    await party.settle(65_000);
    expect([b.all(), c.all()]).toEqual([[], []]);
  });

  it.each([
    ['despawn', 'despawned it', ['spawn Unit', 'despawn Unit']],
    ['keep', 'despawned it', ['spawn Unit', 'despawn Unit']],
    ['keep', 'left it', ['spawn Unit', 'owner Unit a>c']],
  ] as const)("takes no leaver's entity from a slow host's old news: %s, and it %s", async (onOwnerLeave, act, log) => {
    const Unit = unit({ onOwnerLeave });
    const { party, network, a, b, c } = await mesh({ hostId: 'c', replicas: [Unit] });
    network.setConditions({ latencyMs: 3000 }, { from: 'c', to: 'b' });
    const entity = a.spawn(Unit);
    await party.settle(300);
    network.setConditions({ loss: 1 }, { from: 'a', to: 'b' });
    if (act === 'despawned it') a.despawn(entity);
    await party.settle(300);
    b.peer.closeConnection('a', { notify: false });
    c.peer.closeConnection('a', { notify: false });
    await party.settle(10_000);
    expect(b.log).toEqual(log);
    expect(b.all().map(({ owner }) => owner)).toEqual(act === 'left it' ? ['c'] : []);
  });

  it('ignores a late despawn from before the host took an entity and gave it back', async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    const player = b.spawn(Player);
    await party.settle();
    network.setConditions({ latencyMs: 2000 }, { from: 'b', to: 'c' });
    b.despawn(player);
    a.setOwner(copyOf(a, player), 'a');
    await party.settle(500);
    a.setOwner(copyOf(a, player), 'b');
    await party.settle(8000);
    expect(party.members.map((member) => copyOf(member, player)?.owner)).toEqual(['b', 'b', 'b']);
    b.despawn(copyOf(b, player));
    await party.settle(8000);
    expect([a.all(), c.all()]).toEqual([[], []]);
  });

  it('shows a newcomer an entity whose despawn it heard of, if the host gave that back to its owner', async () => {
    const { party, a, b } = await mesh({ hostId: 'a' });
    const newcomer = await party.add('d');
    await party.connect(newcomer, b);
    const player = b.spawn(Player);
    await party.settle();
    b.despawn(player);
    a.setOwner(copyOf(a, player), 'a');
    await party.settle();
    a.setOwner(copyOf(a, player), 'b');
    await party.connect(newcomer, a);
    await party.settle();
    copyOf(b, player).x = 5;
    await party.settle();
    expect(party.members.map((member) => copyOf(member, player)?.x)).toEqual([5, 5, 5, 5]);
  });

  it("follows the host's writes to such an entity, if the host's copy reaches the newcomer first", async () => {
    const Pawn = defineReplica('Pawn', { x: field.int() }, { authority: 'host', spawnBy: 'anyone' });
    const { party, network, a, b } = await mesh({ hostId: 'a', replicas: [Pawn] });
    const newcomer = await party.add('d');
    await party.connect(newcomer, b);
    const pawn = b.spawn(Pawn);
    await party.settle();
    b.despawn(pawn);
    a.setOwner(copyOf(a, pawn), 'a');
    await party.settle();
    network.setConditions({ latencyMs: 2000 }, { from: 'b', to: 'd' });
    a.setOwner(copyOf(a, pawn), 'b');
    await party.connect(newcomer, a);
    await party.settle(5000);
    copyOf(a, pawn).x = 5;
    await party.settle();
    expect(party.members.map((member) => copyOf(member, pawn)?.x)).toEqual([5, 5, 5, 5]);
  });

  it('drops what an owner despawned between pairings, though there is no host', async () => {
    const { party, b } = await mesh();
    const [gone, kept] = [b.spawn(Player), b.spawn(Player)];
    await party.settle();
    const copies = party.members.map((member) => copyOf(member, kept));
    for (const member of party.members) member.setRole('peer');
    b.despawn(gone);
    await party.settle();
    expect(party.members.map((member) => member.all().length)).toEqual([1, 1, 1]);
    expect(copies.map((copy) => copy.isSpawned)).toEqual([true, true, true]);
  });

  it('takes a despawn from a new owner that has yet to send the entity, though the host has gone', async () => {
    const { party, a, b, c } = await mesh({ hostId: 'a' });
    const coin = a.spawn(Player);
    await party.settle();
    b.on('owner', (entity) => {
      b.despawn(entity);
      a.peer.disconnect();
    });
    a.setOwner(coin, 'b');
    await party.settle();
    expect(c.all()).toEqual([]);
  });

  it("takes no leaver's despawned entity from a host that hears of it late", async () => {
    const Unit = unit({ onOwnerLeave: 'keep' });
    const { party, network, a, b } = await mesh({ hostId: 'c', replicas: [Unit] });
    network.setConditions({ latencyMs: 3000 }, { from: 'a', to: 'c' });
    const entity = a.spawn(Unit);
    await party.settle(300);
    network.setConditions({ loss: 1 }, { from: 'a', to: 'b' });
    a.despawn(entity);
    b.peer.closeConnection('a', { notify: false });
    await party.settle(10_000);
    expect(b.log).toEqual(['spawn Unit', 'despawn Unit']);
  });

  it.each([
    ['keeps', ['spawn Bea', 'owner Bea b>a']],
    ['despawns', ['spawn Bea', 'owner Bea b>a', 'despawn Bea']],
  ])('shows an entity without a break while a slow host takes it and %s it', async (act, log) => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    network.setConditions({ latencyMs: 2000 }, { from: 'a', to: 'c' });
    const player = b.spawn(Player, { name: 'Bea' });
    await party.settle(200);
    a.setOwner(copyOf(a, player), 'a');
    await party.settle(200);
    if (act === 'despawns') a.despawn(copyOf(a, player));
    await party.settle(10_000);
    expect(c.log).toEqual(log);
    expect(party.trouble).toEqual([]);
  });

  it.each([
    ['away and back', ['d', 'b']],
    ['to a peer with a quicker link', ['d']],
  ])("does not revive, from a slow host's old news, what passed %s and was despawned", async (_, owners) => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    const d = await party.add('d');
    for (const other of [a, b, c]) await party.connect(d, other);
    await party.settle();
    network.setConditions({ latencyMs: 3000 }, { from: 'a', to: 'c' });
    if (owners.length === 1) network.setConditions({ latencyMs: 5000 }, { from: 'b', to: 'c' });
    const player = b.spawn(Player, { name: 'Bea' });
    for (const owner of owners) {
      await party.settle(300);
      a.setOwner(copyOf(a, player), owner);
    }
    await party.settle(300);
    a.despawn(copyOf(a, player));
    await party.settle(20_000);
    expect(c.log.filter((line) => !line.startsWith('owner'))).toEqual(['spawn Bea', 'despawn Bea']);
  });

  it("takes an owner's despawn without waiting for a slow host that has told of the handover", async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    const coin = a.spawn(Player);
    a.setOwner(coin, 'b');
    await party.settle();
    network.setConditions({ latencyMs: 3000 }, { from: 'a', to: 'c' });
    b.despawn(copyOf(b, coin));
    await party.settle(200);
    expect(c.all()).toEqual([]);
  });

  it("shows a leaver's kept entity without a break, though the host's download ends just before it", async () => {
    const Unit = unit({ onOwnerLeave: 'keep' });
    const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Unit] });
    network.setConditions({ latencyMs: 2000 }, { from: 'a', to: 'c' });
    c.pushConnection('a');
    await party.settle(300);
    const entity = b.spawn(Unit);
    await party.settle(300);
    b.peer.disconnect();
    await party.settle(10_000);
    expect(c.log.filter((line) => !line.startsWith('owner'))).toEqual(['spawn Unit']);
    expect(copyOf(c, entity).owner).toBe(a.id);
  });

  it("does not revive, from a slow host's old news, what its owner despawned between pairings", async () => {
    const { party, network, b, c } = await mesh({ hostId: 'a' });
    network.setConditions({ latencyMs: 3000 }, { from: 'a', to: 'c' });
    const player = b.spawn(Player, { name: 'Bea' });
    await party.settle(300);
    b.popConnection('c');
    b.despawn(player);
    b.pushConnection('c');
    await party.settle(10_000);
    expect(c.log).toEqual(['spawn Bea', 'despawn Bea']);
  });

  it.each([Player, Soldier])('keeps nothing that only a former owner told a newcomer of (%#)', async (Type) => {
    const { party, network, a, b } = await mesh({ hostId: 'a', ...allocating(Soldier) });
    const newcomer = await party.add('d');
    await party.connect(newcomer, b);
    await party.settle();
    network.setConditions({ latencyMs: 2000 }, { from: 'b', to: 'd' });
    const player = Object.assign(new Type(), { name: 'Bea' });
    b.reference(player);
    await party.settle(200);
    a.setOwner(copyOf(a, player), 'a');
    await party.settle(200);
    a.despawn(copyOf(a, player));
    await party.connect(newcomer, a);
    await party.settle(5000);
    expect(newcomer.log).toEqual(['spawn Bea', 'despawn Bea']);
  });

  it('keeps a hand-written replica through a handover that the host never told it of', async () => {
    class Scout extends Soldier {
      override queryConstruction(destination: ReplicaConnection, manager: ReplicaManager) {
        return manager.isHost && destination.address === 'c'
          ? 'never-construct'
          : super.queryConstruction(destination, manager);
      }
    }
    const { party, a, b, c } = await mesh({ hostId: 'a', ...allocating(Scout) });
    const scout = new Scout();
    b.reference(scout);
    await party.settle();
    a.setOwner(copyOf(a, scout), 'a');
    await party.settle();
    expect([scout.owner, copyOf(c, scout)?.owner]).toEqual(['a', 'b']);
  });

  it('does not revive what its owner despawned, from a new host that is slow to hear of it', async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    const d = await party.add('d', { hostId: 'd' });
    const player = a.spawn(Player, { name: 'Bea' });
    a.setOwner(player, 'b');
    await party.settle();
    await network.run(a.peer.disconnect());
    for (const member of [b, c]) member.setRole('peer', { hostId: 'd' });
    await party.connect(d, c);
    await party.connect(b, d);
    network.setConditions({ latencyMs: 2000 }, { from: 'b', to: 'd' });
    await party.settle(500);
    b.despawn(copyOf(b, player));
    await party.settle(10_000);
    for (const member of [c, d]) expect(member.log).toEqual(['spawn Bea', 'despawn Bea']);
  });

  it.each([
    ['may despawn it too', {}, 0],
    ['may not', { authority: 'host' }, 1],
  ] as const)('agrees on a despawn that a lost host told only the owner of, who %s', async (_, rules, count) => {
    const Unit = unit(rules);
    const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Unit] });
    const d = await party.join('d');
    for (const member of [b, c]) await party.connect(d, member);
    network.setConditions({ loss: 1 }, { from: 'a', to: 'c' });
    network.setConditions({ latencyMs: 500 }, { from: 'b', to: 'd' });
    const entity = a.spawn(Unit, {}, { owner: 'b' });
    await party.settle(2000);
    network.setConditions({ loss: 1 }, { from: 'a', to: 'd' });
    network.setConditions({ latencyMs: 2000 }, { from: 'b', to: 'd' });
    a.despawn(entity);
    await party.settle(500);
    network.crash('a');
    for (const member of [b, c, d]) member.setRole('peer', { hostId: 'd' });
    await party.settle(20_000);
    expect([b, c, d].map((member) => member.all().length)).toEqual([count, count, count]);
  });

  it.each(['a', 'b'] as const)('takes a fixed id again in a download, after %s despawned it', async (by) => {
    const game = await mesh({ hostId: 'a' });
    const { party, a, b, c } = game;
    a.reference(new Player(), { networkId: 7, owner: 'b' });
    await party.settle();
    game[by].despawn(game[by].all()[0]);
    await party.settle();
    a.pushConnection('b');
    a.reference(new Player(), { networkId: 7, owner: 'b' });
    await party.settle();
    expect([a, b, c].map((member) => member.all().length)).toEqual([1, 1, 1]);
  });

  it('drops a hand-written replica that the host despawned before they met, on a new pairing', async () => {
    const { party, network, a, b } = await mesh({ hostId: 'a', ...allocating(Soldier) });
    const d = await party.add('d');
    await party.connect(d, b);
    const soldier = b.spawn(Soldier, { name: 'Sam' });
    await party.settle();
    network.setConditions({ latencyMs: 2000 }, { from: 'a', to: 'b' });
    a.setOwner(copyOf(a, soldier), 'a');
    await party.settle(300);
    a.despawn(copyOf(a, soldier));
    await party.connect(d, a);
    await party.settle(10_000);
    d.pushConnection('a');
    await party.settle();
    expect(d.log).toEqual(['spawn Sam', 'despawn Sam']);
  });

  it("shows a guest's spawn that the host is to write without a break, though the host is slow to hear", async () => {
    const Unit = unit({ authority: 'host', spawnBy: 'anyone' });
    const { party, network, b, c } = await mesh({ hostId: 'a', replicas: [Unit] });
    network.setConditions({ latencyMs: 2000 }, { from: 'b', to: 'a' });
    b.spawn(Unit);
    b.pushConnection('c');
    await party.settle(10_000);
    expect(c.log).toEqual(['spawn Unit']);
  });

  it("does not take the host's answer from before an entity reached it for one about a later handover", async () => {
    const Unit = unit({ onOwnerLeave: 'keep' });
    const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Unit] });
    network.setConditions({ latencyMs: 3000 }, { from: 'a', to: 'c' });
    network.setConditions({ latencyMs: 1000 }, { from: 'b', to: 'a' });
    const entity = b.spawn(Unit);
    await party.settle(200);
    c.peer.closeConnection('b');
    await party.settle(300);
    await party.connect(c, b);
    await party.settle(1000);
    a.setOwner(copyOf(a, entity), 'a');
    await party.settle(20_000);
    expect(c.log).toEqual(['spawn Unit', 'owner Unit b>a']);
  });

  it('shows an entity without a break, though a new pairing with a slow host loses the probe', async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    network.setConditions({ latencyMs: 2000 }, { from: 'a', to: 'c' });
    c.once('downloadComplete', () => c.log.push('downloaded'));
    a.pushConnection('c');
    await party.settle(200);
    const player = b.spawn(Player, { name: 'Bea' });
    await party.settle(200);
    a.setOwner(copyOf(a, player), 'a');
    await party.settle(10_000);
    expect(c.log).toEqual(['spawn Bea', 'downloaded', 'owner Bea b>a']);
  });

  it("does not revive, from a slow host's old news, a hand-written replica that it gave away and despawned", async () => {
    const { party, network, a, c } = await mesh({ hostId: 'a', ...allocating(Soldier) });
    network.setConditions({ latencyMs: 3000 }, { from: 'a', to: 'c' });
    const soldier = a.spawn(Soldier, { name: 'Sam' });
    await party.settle(300);
    a.setOwner(soldier, 'b');
    await party.settle(300);
    a.despawn(soldier);
    await party.settle(10_000);
    expect(c.log.filter((line) => !line.startsWith('owner'))).toEqual(['spawn Sam', 'despawn Sam']);
  });

  it.each([
    [true, ['spawn Sam', 'Goodbye from b', 'despawn Sam']],
    [false, ['spawn Sam', 'Goodbye from b']],
  ])("reads a new owner's destruction that the host has yet to hear of, and may answer %s", async (answer, log) => {
    class Parting extends Soldier {
      override queryConstruction(destination: ReplicaConnection) {
        return this.queryConstructionPeerToPeer(destination);
      }
      override serializeDestruction(stream: BitStream) {
        stream.write(utf8, 'Goodbye');
      }
      override deserializeDestruction(stream: BitStream, source: ReplicaConnection) {
        (this.replicaManager as Member).log.push(`${stream.read(utf8)} from ${source.address}`);
        return answer;
      }
    }
    const { party, network, a, b } = await mesh({ hostId: 'a', ...allocating(Parting) });
    const soldier = a.spawn(Parting, { name: 'Sam' });
    await party.settle();
    a.setOwner(soldier, 'b');
    const d = await party.join('d');
    await party.connect(d, b);
    await party.settle();
    network.setConditions({ latencyMs: 5000 }, { from: 'b', to: 'a' });
    b.despawn(copyOf(b, soldier));
    await party.settle();
    expect([d.log, party.trouble]).toEqual([log, []]);
  });

  it.each([undefined, 'b', 'c'])(
    'settles a despawn that was left to a lost host, once the host is %s',
    async (hostId) => {
      const { party, network, a, b, c } = await mesh({ hostId: 'a' });
      network.setConditions({ loss: 1 }, { from: 'a', to: 'c' });
      const player = a.spawn(Player, { name: 'Bea' });
      a.setOwner(player, 'b');
      await party.settle();
      network.crash('a');
      b.despawn(copyOf(b, player));
      await party.settle(65_000);
      for (const member of [b, c]) member.setRole('peer', { hostId });
      await party.settle();
      for (const member of [b, c])
        expect(member.log.filter((line) => !line.startsWith('owner'))).toEqual(['spawn Bea', 'despawn Bea']);
    },
  );

  it("shows the host's writes to a guest's entity in order, though the guest's link is the quicker", async () => {
    const Pawn = defineReplica('Pawn', { x: field.int() }, { authority: 'host', spawnBy: 'anyone' });
    const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Pawn] });
    const shown: number[] = [];
    c.on('tick', () => shown.push(...c.all(Pawn).map(({ x }) => x)));
    network.setConditions({ latencyMs: 2000 }, { from: 'a', to: 'c' });
    b.popConnection('c');
    const pawn = b.spawn(Pawn);
    await party.settle(300);
    copyOf(a, pawn).x = 5;
    await party.settle(300);
    b.pushConnection('c');
    await party.settle(10_000);
    expect([shown, shown.at(-1)]).toEqual([shown.toSorted(), 5]);
  });

  describe("takes a guest's spawn that the host is to write from the guest", () => {
    const Pawn = unit({ authority: 'host', spawnBy: 'anyone' });

    it('ahead of a call made straight after it', async () => {
      const { party, b } = await mesh({ hostId: 'a', replicas: [Pawn] });
      const wave = defineRpc('wave', {});
      const heard: string[] = [];
      const [, rpcs] = party.members.map((member) => {
        const each = new EntityRpcs(member);
        each.handle(Pawn, wave, () => void heard.push(member.id));
        return each;
      });
      rpcs.broadcast(b.spawn(Pawn), wave, undefined);
      await party.settle();
      expect(heard.sort()).toEqual(['a', 'b', 'c']);
    });

    it("after a reconnection, during which the host's copy was taken for a leaver's", async () => {
      const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Pawn] });
      network.setConditions({ latencyMs: 2000 }, { from: 'a', to: 'c' });
      const pawn = b.spawn(Pawn);
      await party.settle(300);
      c.peer.closeConnection('b');
      await party.settle(500);
      await party.connect(c, b);
      await party.settle(5000);
      copyOf(a, pawn).x = 4;
      await party.settle(5000);
      expect(c.all(Pawn)).toMatchObject([{ x: 4 }]);
    });

    it('that has hidden it for a while', async () => {
      let isHidden = false;
      class Shy extends Pawn {
        override queryConstruction(destination: ReplicaConnection, manager: ReplicaManager) {
          return this.#hides(destination) ? 'no-action' : super.queryConstruction(destination, manager);
        }
        override queryDestruction(destination: ReplicaConnection) {
          return this.#hides(destination) ? 'send-destruction' : 'no-action';
        }
        #hides({ manager, address }: ReplicaConnection) {
          return isHidden && manager.id === 'b' && address === 'c';
        }
      }
      const { party, a, b, c } = await mesh({ hostId: 'a', replicas: [Shy] });
      const pawn = b.spawn(Shy);
      for (isHidden of [false, true, false]) await party.settle();
      copyOf(a, pawn).x = 4;
      await party.settle();
      expect(c.all(Shy)).toMatchObject([{ x: 4 }]);
    });
  });

  describe('keeps no entity that only the host may despawn, once its owner has lost it', () => {
    const Unit = unit({ authority: 'host' });

    it('to a despawn between two pairings with the host', async () => {
      const { party, network, a, b } = await mesh({ hostId: 'a', replicas: [Unit] });
      const entity = a.spawn(Unit, {}, { owner: 'b' });
      await party.settle();
      b.pushConnection('c');
      await party.settle();
      network.setConditions({ latencyMs: 2000 }, { from: 'a', to: 'b' });
      a.popConnection('c');
      a.despawn(entity);
      a.pushConnection('c');
      await party.settle(10_000);
      for (const member of party.members) expect(member.log).toEqual(['spawn Unit', 'despawn Unit']);
    });

    it('to a new host that refuses it', async () => {
      const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Unit] });
      const d = await party.add('d', { hostId: 'd' });
      a.spawn(Unit, {}, { owner: 'b' });
      await party.settle();
      await network.run(a.peer.disconnect());
      for (const member of [b, c]) member.setRole('peer', { hostId: 'd' });
      for (const member of [c, b]) {
        await party.connect(member, d);
        await party.settle();
      }
      expect([b.all(), c.all(), d.all()]).toEqual([[], [], []]);
    });
  });

  it('carries on under a new host', async () => {
    const Score = defineReplica('Score', { points: field.int() }, { authority: 'host', onOwnerLeave: 'keep' });
    const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Player, Score] });
    const score = a.spawn(Score, { points: 1 });
    const cat = c.spawn(Player, { name: 'Cat' });
    await party.settle();
    await network.run(a.peer.disconnect());
    b.setRole('peer', { hostId: 'b' });
    b.releaseOwner('a');
    await party.settle(300);
    c.setRole('peer', { hostId: 'b' });
    copyOf(b, score).points = 2;
    cat.x = 3;
    await party.settle();
    expect([copyOf(c, score), copyOf(b, cat)]).toMatchObject([{ points: 2, owner: 'b' }, { x: 3 }]);
    expect(c.log).toEqual(['spawn Cat', 'spawn Score', 'owner Score a>b']);
  });
});
