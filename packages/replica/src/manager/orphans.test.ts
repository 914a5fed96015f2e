import { describe, expect, it } from 'vitest';
import { defineReplica, field, type ReplicaConnection } from '../index.ts';
import { AT_ONCE, copyOf, mesh, ownersIn, Player } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

const Crate = defineReplica('Crate', { name: field.string() }, { onOwnerLeave: 'keep' });

describe.each([0, 500])("when a mesh's host goes before it rules on a leaver, its copies %i ms late", (lateMs) => {
  async function unruled() {
    const members = await mesh({ hostId: 'a', replicas: [Player, Crate] });
    const { party, network, b, c } = members;
    network.setConditions({ latencyMs: 50 + lateMs }, { from: 'a', to: 'c' });
    b.spawn(Player, { name: 'player' });
    b.spawn(Crate, { name: 'crate' });
    await party.settle(300);
    network.setConditions({ loss: 1 }, { from: 'b', to: 'a' });
    b.peer.disconnect(AT_ONCE);
    await party.settle(3000);
    c.peer.closeConnection('a');
    await party.settle(100);
    expect(ownersIn(c)).toEqual(['b', 'b']);
    return members;
  }

  it('a guest that takes over applies onOwnerLeave', async () => {
    const { c } = await unruled();
    c.setRole('peer', { hostId: 'c' });
    expect(c.log.slice(2)).toEqual(['despawn player', 'owner crate b>c']);
  });

  it('so does one that goes on with no host', async () => {
    const { c } = await unruled();
    c.setRole('peer');
    expect(c.log.slice(2)).toEqual(['despawn player']);
  });

  it('and one that is told nothing, after a wait', async () => {
    const { party, c } = await unruled();
    await party.settle(2100);
    expect(c.log.slice(2)).toEqual(['despawn player']);
  });
});

it('when a mesh becomes a star, the server takes what a leaver kept, and a client judges no more', async () => {
  const { party, a, b, c } = await mesh({ hostId: 'a', replicas: [Player, Crate] });
  a.spawn(Crate);
  await party.settle();
  a.peer.disconnect(AT_ONCE);
  await party.settle(5000);
  b.setRole('server');
  c.setRole('client');
  b.spawn(Player, {}, { owner: 'a' });
  await party.settle();
  expect([ownersIn(b), ownersIn(c)]).toEqual(Array(2).fill(['b', 'a']));
});

describe.each(['defined', 'hand-written'])("a %s replica that answers 'delete-replica' at every peer", (kind) => {
  it.each([200, 3000])('goes everywhere when its owner leaves %i ms after spawning it', async (ageMs) => {
    const pops: string[] = [];
    class Local extends (kind === 'defined' ? Player : Soldier) {
      override queryActionOnPopConnection(dropped: ReplicaConnection) {
        pops.push(this.replicaManager?.id as string);
        return this.queryActionOnPopConnectionPeerToPeer(dropped);
      }
    }
    const { party, network, a, b, c } = await mesh({
      hostId: 'a',
      replicas: kind === 'defined' ? [Local] : [],
      ...allocating(Local),
    });
    network.setConditions({ latencyMs: 500 }, { from: 'a', to: 'c' });
    b.reference(new Local());
    await party.settle(ageMs);
    b.peer.disconnect(AT_ONCE);
    await party.settle(5000);
    expect([a.all(), c.all(), pops.sort()]).toEqual([[], [], ['a', 'c']]);
  });
});

describe("a leaver's entity that waits for a host", () => {
  it.each(['disconnect', 'setRole'])('runs its hooks once, though one calls %s', async (call) => {
    const hooks: string[] = [];
    class Rival extends Player {
      override queryActionOnPopConnection() {
        return 'delete-replica' as const;
      }
      override preDestruction() {
        if (this !== copy || hooks.push('preDestruction') > 9) return;
        if (call === 'disconnect') c.peer.disconnect(AT_ONCE);
        else c.setRole('peer');
      }
      override deallocReplica() {
        if (this === copy) hooks.push('deallocReplica');
      }
    }
    const { party, b, c } = await mesh({ hostId: 'a', replicas: [Rival] });
    const rival = b.spawn(Rival);
    await party.settle();
    const copy = copyOf(c, rival);
    b.peer.disconnect(AT_ONCE);
    await party.settle();
    expect(hooks).toEqual(['preDestruction', 'deallocReplica']);
  });

  it("gives way to another guest's with its id", async () => {
    const { party, a, b, c } = await mesh({ hostId: 'a' });
    b.reference(Object.assign(new Player(), { name: 'old' }), { networkId: 7 });
    await party.settle();
    a.peer.disconnect(AT_ONCE);
    await party.settle(300);
    b.peer.disconnect(AT_ONCE);
    const reloaded = await party.add('reloaded');
    reloaded.reference(Object.assign(new Player(), { name: 'new' }), { networkId: 7 });
    await party.connect(reloaded, c);
    await party.settle(500);
    for (const member of [reloaded, c]) member.setRole('peer', { hostId: 'c' });
    await party.settle();
    expect([c.log, reloaded.log]).toEqual([['spawn old', 'despawn old', 'spawn new'], ['spawn new']]);
  });

  it.each([
    ['another guest makes one with its id', ['despawn old', 'spawn new']],
    ['its manager is detached', ['despawn old']],
  ])('waits no longer when %s', async (event, log) => {
    const { party, a, b, c } = await mesh({ hostId: 'a' });
    b.reference(Object.assign(new Player(), { name: 'old' }), { networkId: 7 });
    await party.settle();
    for (const member of [a, b]) {
      member.peer.disconnect(AT_ONCE);
      await party.settle(200);
    }
    if (event.endsWith('detached')) c.peer.detachPlugin(c);
    else {
      const other = await party.add('other');
      other.reference(Object.assign(new Player(), { name: 'new' }), { networkId: 7 });
      await party.connect(other, c);
      await party.settle(500);
    }
    expect(c.log).toEqual(['spawn old', ...log]);
  });

  it('waits by the clock, however seldom the game ticks', async () => {
    const { party, a, b, c } = await mesh({ hostId: 'a', autoTick: false });
    b.spawn(Player);
    b.update();
    await party.settle();
    for (const member of [a, b]) {
      member.peer.disconnect(AT_ONCE);
      await party.settle(300);
    }
    c.update();
    expect(ownersIn(c)).toEqual(['b']);
    await party.settle(2000);
    c.update();
    expect(ownersIn(c)).toEqual([]);
  });
});
