import { expect, it } from 'vitest';
import { AT_ONCE, copyOf, mesh, ownersIn, Player } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

it.each(['c', 'nobody'])(
  'a leaver that reloads while the host is gone leaves no ghost (new host: %s)',
  async (next) => {
    const { party, a, b, c } = await mesh({ hostId: 'a' });
    b.spawn(Player, { name: 'old' });
    await party.settle();
    a.peer.disconnect(AT_ONCE);
    await party.settle(300);
    b.peer.disconnect(AT_ONCE);
    await party.settle(300);
    const again = await party.add('b');
    again.spawn(Player, { name: 'new' });
    await party.connect(again, c);
    await party.settle(5000);
    if (next === 'c') for (const member of [c, again]) member.setRole('peer', { hostId: 'c' });
    await party.settle(10_000);
    expect([c, again].map((member) => member.all(Player).map(({ name }) => name))).toEqual([['new'], ['new']]);
  },
);

it('a hand-written replica of a live guest, lost during the host download, comes back from the host', async () => {
  const { party, network, a, b, c } = await mesh({
    hostId: 'a',
    replicas: [],
    ...allocating(Soldier),
  });
  network.setConditions({ latencyMs: 1000 }, { from: 'b', to: 'a' });
  network.setConditions({ latencyMs: 300 }, { from: 'a', to: 'c' });
  b.reference(new Soldier());
  c.setRole('peer', { hostId: 'a' });
  await party.settle(250);
  expect(ownersIn(c)).toEqual(['b']);
  c.peer.closeConnection('b', { notify: false });
  await party.settle(20_000);
  expect([a, b, c].map(ownersIn)).toEqual([['b'], ['b'], ['b']]);
});

it.each(['defined', 'hand-written'])('deserializeDestruction false keeps a %s replica of a leaver', async (kind) => {
  const hooks: string[] = [];
  class Corpse extends (kind === 'defined' ? Player : Soldier) {
    override queryRemoteConstruction() {
      return true;
    }
    override deserializeDestruction() {
      return false;
    }
    override preDestruction() {
      if (this.replicaManager?.id === 'c') hooks.push('preDestruction');
    }
  }
  const { party, b, c } = await mesh({
    hostId: 'a',
    replicas: kind === 'defined' ? [Corpse] : [],
    ...allocating(Corpse),
  });
  b.reference(new Corpse());
  await party.settle();
  b.peer.disconnect(AT_ONCE);
  await party.settle(3000);
  expect([c.all().length, hooks]).toEqual([1, ['preDestruction']]);
});

it('guests that lose each other fall back to a star with the same objects', async () => {
  const { party, a, b, c } = await mesh({ hostId: 'a' });
  b.spawn(Player, { name: 'live' });
  await party.settle();
  c.peer.closeConnection('b');
  await party.settle();
  a.setRole('server');
  for (const guest of [b, c]) guest.setRole('client', { hostId: 'a' });
  await party.settle();
  expect(c.log).toEqual(['spawn live']);
});

it('a game that seldom ticks still gets its 2 s on setRole', async () => {
  const { party, a, b, c } = await mesh({ hostId: 'a', autoTick: false });
  const step = async () => {
    for (let count = 0; count < 5; count++) {
      for (const member of [a, b, c]) member.update();
      await party.settle(100);
    }
  };
  b.spawn(Player, { name: 'live' });
  await step();
  c.peer.closeConnection('b');
  await step();
  await party.settle(3000);
  c.setRole('peer', { hostId: 'a' });
  await step();
  expect(c.log).toEqual(['spawn live']);
});

it.each(['hook setRole', 'hook disconnect', 'listener setRole'])('pop hooks run once each (%s)', async (call) => {
  const pops: string[] = [];
  let isArmed = false;
  class Rival extends Player {
    override onPoppedConnection() {
      if (!isArmed || this.replicaManager !== c || pops.push(this.name) > 50) return;
      if (call === 'hook setRole') c.setRole('peer');
      if (call === 'hook disconnect') c.peer.disconnect(AT_ONCE);
    }
  }
  const { party, network, b, c } = await mesh({ hostId: 'a', replicas: [Rival] });
  b.spawn(Rival, { name: 'one' });
  b.spawn(Rival, { name: 'two' });
  await party.settle();
  isArmed = true;
  if (call === 'listener setRole') c.on('despawn', () => c.setRole('peer'));
  network.setConditions({ loss: 1 }, { from: 'b', to: 'a' });
  b.peer.disconnect(AT_ONCE);
  await party.settle(300);
  c.peer.closeConnection('a');
  await party.settle(3000);
  expect(pops).toEqual(['one', 'two']);
});

it("a leaver's entity that the host gave to another guest stays the same object", async () => {
  const { party, network, a, b, c } = await mesh({ hostId: 'a' });
  const d = await party.add('d');
  for (const other of [a, b, c]) await party.connect(d, other);
  await party.settle();
  network.setConditions({ latencyMs: 1000 }, { from: 'a', to: 'c' });
  const player = b.spawn(Player, { name: 'live' });
  await party.settle(200);
  a.setOwner(copyOf(a, player), 'd');
  b.peer.disconnect(AT_ONCE);
  await party.settle(5000);
  expect([c.log, copyOf(c, player).creatingSystemGuid]).toEqual([['spawn live', 'owner live b>d'], 'b']);
});

it.each(['setRole', 'disconnect'])('an entity whose pop hook calls %s still goes', async (call) => {
  class Rival extends Player {
    override onPoppedConnection() {
      if (this.replicaManager !== c) return;
      if (call === 'setRole') c.setRole('peer');
      else c.peer.disconnect(AT_ONCE);
    }
  }
  const { party, a, b, c } = await mesh({ hostId: 'a', replicas: [Rival] });
  b.spawn(Rival);
  await party.settle();
  a.peer.disconnect(AT_ONCE);
  await party.settle(300);
  b.peer.disconnect(AT_ONCE);
  await party.settle(20_000);
  expect(ownersIn(c)).toEqual([]);
});
