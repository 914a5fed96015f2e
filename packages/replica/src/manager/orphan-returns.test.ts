import { describe, expect, it } from 'vitest';
import { defineReplica, field, type Replica, ReplicaConnection, type ReplicaManager } from '../index.ts';
import { AT_ONCE, copyOf, mesh, ownersIn, Player } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

describe('a leaver that reloads under its id leaves no ghost', () => {
  it.each(['defined', 'hand-written'])("of a %s replica that answers 'delete-replica'", async (kind) => {
    class Local extends (kind === 'defined' ? Player : Soldier) {
      override queryActionOnPopConnection(dropped: ReplicaConnection) {
        return this.queryActionOnPopConnectionPeerToPeer(dropped);
      }
    }
    const replicas = kind === 'defined' ? [Local] : [];
    const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas, ...allocating(Local) });
    b.reference(new Local());
    await party.settle();
    network.setConditions({ latencyMs: 1000 }, { from: 'a', to: 'c' });
    b.peer.disconnect(AT_ONCE);
    await party.settle(200);
    const again = await party.add('b');
    await party.connect(again, a);
    await party.connect(again, c);
    await party.settle(20_000);
    expect([a, again, c].map(ownersIn)).toEqual([[], [], []]);
  });

  it('if it is back before the host is known to have crashed', async () => {
    const { party, network, b, c } = await mesh({ hostId: 'a' });
    b.spawn(Player, { name: 'old' });
    await party.settle();
    network.setConditions({ loss: 1 }, { from: 'a', to: 'c' });
    b.peer.disconnect(AT_ONCE);
    await party.settle(300);
    const again = await party.add('b');
    again.spawn(Player, { name: 'new' });
    await party.connect(again, c);
    await party.settle(3000);
    c.peer.closeConnection('a', { notify: false });
    await party.settle(100);
    for (const member of [c, again]) member.setRole('peer', { hostId: 'c' });
    await party.settle(10_000);
    expect([c, again].map((member) => member.all(Player).map(({ name }) => name))).toEqual([['new'], ['new']]);
  });
});

it.each(['its owner', 'the host, by its own query', "the host, by its connection's list"])(
  'a guest that was only out of reach keeps, under a later host, an entity sent by %s',
  async (sender) => {
    const Pawn = defineReplica('Pawn', { x: field.int() }, { authority: 'host' });
    class Queried extends Pawn {
      override queryConstruction(destination: ReplicaConnection) {
        return this.queryConstructionServerConstruction(destination);
      }
    }
    const allocConnection = (address: string, manager: ReplicaManager) =>
      new (class extends ReplicaConnection {
        override queryConstructionMode() {
          return 'query-connection-for-replica-list' as const;
        }

        override queryReplicaList(toCreate: Replica[]) {
          if (manager.isHost) toCreate.push(...manager.all().filter((each) => !this.hasReplicaConstructed(each)));
        }
      })(address, manager);
    const Type = sender.endsWith('query') ? Queried : Pawn;
    const { party, a, b, c } = await mesh({
      hostId: 'a',
      replicas: [Type],
      ...(sender.endsWith('list') && { allocConnection }),
    });
    const pawn = a.spawn(Type, {}, { owner: 'b' });
    await party.settle();
    const copy = copyOf(c, pawn);
    c.peer.closeConnection('b');
    await party.settle();
    await party.connect(c, b);
    await party.settle(5000);
    a.peer.disconnect(AT_ONCE);
    await party.settle(300);
    for (const member of [b, c]) member.setRole('peer', { hostId: 'c' });
    await party.settle(3000);
    expect([b, c].map(ownersIn)).toEqual([['b'], ['b']]);
    expect(copyOf(c, pawn)).toBe(copy);
  },
);

describe.each(['despawn', 'keep'] as const)("a guest that is back keeps its '%s' entity", (onOwnerLeave) => {
  it.each([0, 50, 100, 200, 400])('if the host changes %i ms later', async (delayMs) => {
    const Unit = defineReplica('Unit', { x: field.int() }, { onOwnerLeave });
    const { party, a, b, c } = await mesh({ hostId: 'a', replicas: [Unit] });
    const unit = b.spawn(Unit);
    await party.settle();
    const copy = copyOf(c, unit);
    c.peer.closeConnection('b');
    await party.settle();
    await party.connect(c, b);
    await party.settle(delayMs);
    a.peer.disconnect(AT_ONCE);
    for (const member of [b, c]) member.setRole('peer', { hostId: 'c' });
    await party.settle(5000);
    expect([unit.isSpawned, unit.owner, copy.isSpawned]).toEqual([true, 'b', true]);
  });
});

it('a replica that declined a destruction, and was sent again, still goes with its owner', async () => {
  let isHidden = false;
  class Shy extends Player {
    override queryConstruction(destination: ReplicaConnection, manager: ReplicaManager) {
      return isHidden && destination.address === 'c' ? 'no-action' : super.queryConstruction(destination, manager);
    }

    override queryDestruction(destination: ReplicaConnection) {
      return isHidden && destination.address === 'c' ? 'send-destruction' : 'no-action';
    }

    override deserializeDestruction() {
      return !isHidden;
    }
  }
  const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Shy] });
  const shy = b.spawn(Shy);
  for (isHidden of [false, true, false]) await party.settle();
  expect(copyOf(c, shy).deletingSystemGuid).toBeUndefined();
  network.setConditions({ loss: 1 }, { from: 'b', to: 'a' });
  b.peer.disconnect(AT_ONCE);
  await party.settle(300);
  a.peer.disconnect(AT_ONCE);
  await party.settle(300);
  c.setRole('peer', { hostId: 'c' });
  await party.settle(10_000);
  expect(ownersIn(c)).toEqual([]);
});
