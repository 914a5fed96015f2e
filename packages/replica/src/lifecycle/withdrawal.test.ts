import { describe, expect, it } from 'vitest';
import { type Replica, ReplicaConnection, type ReplicaManager } from '../index.ts';
import { copyOf, type Member, mesh, Player } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

describe('a mesh peer', () => {
  it.each([
    ['the leaver', 'b'],
    ['a former owner', 'c'],
  ])("does not revive a leaver's entity from the slow news of %s", async (_, maker) => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    const d = await party.join('d');
    for (const member of [b, c]) await party.connect(d, member);
    await party.settle();
    network.setConditions({ latencyMs: 2000 }, { from: maker, to: 'd' });
    const player = (maker === 'b' ? b : c).spawn(Player, { name: 'Bea' });
    await party.settle(200);
    a.setOwner(copyOf(a, player), 'b');
    await party.settle(200);
    b.peer.closeConnection('a');
    await party.settle(5000);
    expect(d.log.filter((line) => !line.startsWith('owner'))).toEqual(['spawn Bea', 'despawn Bea']);
  });

  it.each([
    ['the host', 'a'],
    ['a new host', 'c'],
    ['no host', undefined],
  ])("shows a leaver's entity again when it returns under %s", async (_, hostId) => {
    const { party, a, b, c } = await mesh({ hostId: 'a' });
    const player = b.spawn(Player, { name: 'Bea' });
    await party.settle();
    for (const member of [a, c]) b.popConnection(member.id);
    a.releaseOwner('b');
    await party.settle();
    if (hostId !== 'a') for (const member of party.members) member.setRole('peer', { hostId });
    for (const member of [a, c]) b.pushConnection(member.id);
    player.x = 5;
    await party.settle();
    expect([c.log, copyOf(c, player)?.x]).toEqual([['spawn Bea', 'despawn Bea', 'spawn Bea'], 5]);
  });
});

describe('a replica that only its owner constructs', () => {
  async function withScout() {
    const hiddenFrom = new Set<string>();
    class Scout extends Soldier {
      override queryConstruction(destination: ReplicaConnection) {
        return hiddenFrom.has(destination.address) ? 'no-action' : this.queryConstructionPeerToPeer(destination);
      }
      override queryDestruction(destination: ReplicaConnection) {
        return hiddenFrom.has(destination.address) ? 'send-destruction' : 'no-action';
      }
    }
    const members = await mesh({ hostId: 'a', ...allocating(Scout) });
    const scout = Object.assign(new Scout(), { name: 'scout' });
    members.a.reference(scout);
    await members.party.settle();
    return { ...members, scout, hiddenFrom };
  }

  it('is shown again by a new owner, after the host hid it', async () => {
    const { party, a, c, scout, hiddenFrom } = await withScout();
    hiddenFrom.add('c');
    await party.settle();
    a.setOwner(scout, 'b');
    await party.settle();
    hiddenFrom.clear();
    await party.settle(5000);
    expect(c.log).toEqual(['spawn scout', 'despawn scout', 'spawn scout']);
  });

  it('is shown again by its owner, which hid it as the former host', async () => {
    const { party, c, hiddenFrom } = await withScout();
    hiddenFrom.add('c');
    await party.settle();
    for (const member of party.members) member.setRole('peer', { hostId: 'b' });
    await party.settle();
    hiddenFrom.clear();
    await party.settle(5000);
    expect(c.log).toEqual(['spawn scout', 'despawn scout', 'spawn scout']);
  });

  it('returns with the player that the host gave it to', async () => {
    const { party, a, b, c, scout } = await withScout();
    a.setOwner(scout, 'b');
    await party.settle();
    for (const member of [a, c]) b.peer.closeConnection(member.id);
    await party.settle();
    expect(copyOf(c, scout)).toBeUndefined();
    for (const member of [a, c]) await party.connect(b, member);
    await party.settle(5000);
    expect([a, b, c].map((member) => copyOf(member, scout)?.owner)).toEqual(['b', 'b', 'b']);
  });
});

describe('a despawn of what the host had hidden from a peer', () => {
  async function withHidden() {
    const hiddenFrom = new Set<string>();
    class Spy extends Soldier {
      override queryConstruction(destination: ReplicaConnection, manager: ReplicaManager) {
        return hiddenFrom.has(destination.address) ? 'no-action' : super.queryConstruction(destination, manager);
      }
      override queryDestruction(destination: ReplicaConnection) {
        return this.replicaManager?.isHost && hiddenFrom.has(destination.address) ? 'send-destruction' : 'no-action';
      }
    }
    const members = await mesh({ hostId: 'a', ...allocating(Spy) });
    const spy = Object.assign(new Spy(), { name: 'spy' });
    members.b.reference(spy);
    await members.party.settle();
    hiddenFrom.add('c');
    await members.party.settle();
    return { ...members, spy, hiddenFrom };
  }

  it('stands when that peer becomes the host', async () => {
    const { party, network, a, b, c, spy, hiddenFrom } = await withHidden();
    network.setConditions({ loss: 1 }, { from: 'a', to: 'b' });
    a.despawn(copyOf(a, spy));
    await party.settle(300);
    network.crash('a');
    hiddenFrom.clear();
    for (const member of [b, c]) member.setRole('peer', { hostId: 'c' });
    await party.settle(3000);
    expect([c.log, spy.isSpawned]).toEqual([['spawn spy', 'despawn spy'], false]);
  });

  it('stands against a host that is slow to hear of it', async () => {
    const { party, network, b, c, spy, hiddenFrom } = await withHidden();
    network.setConditions({ latencyMs: 1000 }, { from: 'b', to: 'a' });
    b.despawn(spy);
    await party.settle(300);
    hiddenFrom.clear();
    await party.settle(3000);
    expect(c.log).toEqual(['spawn spy', 'despawn spy']);
  });
});

it('a new owner lists a replica that the host took off its list', async () => {
  let isHidden = false;
  class Listing extends ReplicaConnection {
    override queryConstructionMode() {
      return 'query-connection-for-replica-list' as const;
    }
    override queryReplicaList(toCreate: Replica[], toDestroy: Replica[]) {
      const own = members.find((member) => member.getConnection(this.address) === this)?.all() ?? [];
      (isHidden && this.address === 'c' ? toDestroy : toCreate).push(...own.filter((each) => each.hasAuthority));
    }
  }
  const members: Member[] = [];
  const { party, a, b, c } = await mesh({ hostId: 'a', ...allocating(Soldier, Listing) });
  members.push(a, b, c);
  const player = a.spawn(Player, { name: 'p' });
  await party.settle();
  isHidden = true;
  await party.settle();
  a.setOwner(player, 'b');
  await party.settle();
  isHidden = false;
  await party.settle(3000);
  expect(c.log).toEqual(['spawn p', 'despawn p', 'spawn p']);
});
