import { describe, expect, it } from 'vitest';
import { defineReplica, field, type ReplicaConnection } from '../index.ts';
import { copyOf, mesh, Player, seeded } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

const Crate = defineReplica('Crate', { name: field.string() }, { onOwnerLeave: 'keep' });
const hooks: string[] = [];
class Hooked extends defineReplica('Hooked', { name: field.string() }) {
  override onPoppedConnection(dropped: ReplicaConnection) {
    hooks.push(`${this.replicaManager?.id} popped ${dropped.address}`);
  }
  override preDestruction(source: ReplicaConnection) {
    hooks.push(`${this.replicaManager?.id} destroyed by ${source.address}`);
  }
}

/** `b` has spawned an entity that `c` has, and that is held up on one leg of its way through the host, `a`. */
async function heldUp(Type: typeof Crate | typeof Player | typeof Hooked, leg: { from: string; to: string }) {
  const members = await mesh({ hostId: 'a', replicas: [Player, Crate, Hooked] });
  const { party, network, b, c } = members;
  network.setConditions({ latencyMs: 1000 }, leg);
  const entity = b.spawn(Type as typeof Crate, { name: 'it' });
  await party.settle(200);
  expect(c.log).toEqual(['spawn it']);
  const leave = () => b.peer.disconnect({ timeoutMs: 0 });
  return { ...members, entity, leave };
}

const TO_HOST = { from: 'b', to: 'a' };
const FROM_HOST = { from: 'a', to: 'c' };

describe("a mesh guest, when an owner leaves before the host's copy of its entity has come", () => {
  it.each([TO_HOST, FROM_HOST])('keeps one that the host keeps (slow from $from to $to)', async (leg) => {
    const { party, c, leave } = await heldUp(Crate, leg);
    leave();
    await party.settle(5000);
    expect(c.log).toEqual(['spawn it', 'owner it b>a']);
  });

  it.each([TO_HOST, FROM_HOST])('despawns any other once (slow from $from to $to)', async (leg) => {
    const { party, c, leave } = await heldUp(Player, leg);
    leave();
    await party.settle(5000);
    expect(c.log).toEqual(['spawn it', 'despawn it']);
  });

  it('keeps one that the host had taken from it', async () => {
    const { party, a, c, entity, leave } = await heldUp(Player, FROM_HOST);
    a.setOwner(copyOf(a, entity), 'a');
    leave();
    await party.settle(5000);
    expect(c.log).toEqual(['spawn it', 'owner it b>a']);
  });

  it.each([TO_HOST, FROM_HOST])(
    'keeps it if the owner has left only this guest (slow from $from to $to)',
    async (leg) => {
      const { party, c } = await heldUp(Player, leg);
      c.peer.closeConnection('b');
      await party.settle(5000);
      expect(c.log).toEqual(['spawn it']);
    },
  );

  it('runs the hooks for the drop, on one that never reaches the host', async () => {
    const { party, network, a, c, leave } = await heldUp(Hooked, FROM_HOST);
    network.setConditions({ loss: 1 }, TO_HOST);
    hooks.length = 0;
    party.members[1].spawn(Hooked, { name: 'unseen' });
    await party.settle(200);
    leave();
    await party.settle(200);
    a.peer.closeConnection('b', { notify: false });
    await party.settle(5000);
    expect(hooks.filter((line) => line.startsWith('c')).sort()).toEqual([
      'c destroyed by a',
      'c destroyed by b',
      'c popped b',
      'c popped b',
    ]);
    expect(c.all()).toEqual([]);
  });

  it.each(['is lost', 'stops replicating', 'hands over to it'])(
    'despawns it if the host %s before answering',
    async (what) => {
      const { party, network, a, c, leave } = await heldUp(Player, TO_HOST);
      network.setConditions({ loss: 1 }, TO_HOST);
      leave();
      await party.settle(200);
      expect(c.log).toEqual(['spawn it']);
      if (what === 'is lost') c.peer.closeConnection('a');
      else if (what === 'stops replicating') a.popConnection('c');
      else c.setRole('peer', { hostId: 'c' });
      await party.settle(what === 'hands over to it' ? 0 : 2200);
      expect(c.log).toEqual(['spawn it', 'despawn it']);
    },
  );

  it('despawns it once if it has yet to pair with the host', async () => {
    const { party, network, a, b } = await mesh({ hostId: 'a' });
    b.spawn(Player, { name: 'it' });
    const d = await party.add('d');
    await party.connect(d, b);
    await party.settle();
    network.setConditions({ latencyMs: 1000 }, TO_HOST);
    b.peer.disconnect({ timeoutMs: 0 });
    await party.settle(100);
    await party.connect(d, a);
    await party.settle(5000);
    expect([a.log, d.log]).toEqual(Array(2).fill(['spawn it', 'despawn it']));
  });

  it('keeps one that reached the host after its download was written', async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a', replicas: [Crate] });
    a.popConnection('c');
    await party.settle();
    network.setConditions({ latencyMs: 1000 }, FROM_HOST);
    a.pushConnection('c');
    await party.settle(200);
    b.spawn(Crate, { name: 'it' });
    await party.settle(200);
    b.peer.disconnect({ timeoutMs: 0 });
    await party.settle(8000);
    expect(c.log).toEqual(['spawn it', 'owner it b>a']);
  });

  it.each(['a', 'b'])('shows it again when the owner comes back, with %s as the host', async (hostId) => {
    const { party, b, c } = await mesh({ hostId: 'a' });
    const player = b.spawn(Player, { name: 'it' });
    await party.settle();
    c.popConnection('a');
    c.peer.closeConnection('b');
    await party.settle(3000);
    for (const member of party.members) member.setRole('peer', { hostId });
    c.pushConnection('a');
    await party.settle();
    await party.connect(c, b);
    player.x = 5;
    await party.settle();
    expect([c.log, copyOf(c, player)?.x]).toEqual([['spawn it', 'despawn it', 'spawn it'], 5]);
  });

  it('despawns one that the owner never meant the host to have, though those two stay connected', async () => {
    class Secret extends Player {
      override queryConstruction({ address }: ReplicaConnection) {
        return address === 'c' ? 'send-construction' : 'never-construct';
      }
    }
    const { party, b, c } = await mesh({ hostId: 'a' });
    b.spawn(Secret, { name: 'it' });
    await party.settle();
    c.peer.closeConnection('b');
    await party.settle();
    expect([c.log, party.trouble]).toEqual([['spawn it', 'despawn it'], []]);
  });

  it('despawns it on shutting down', async () => {
    const { party, network, c, leave } = await heldUp(Player, TO_HOST);
    network.setConditions({ loss: 1 }, TO_HOST);
    leave();
    await party.settle(200);
    c.peer.disconnect({ timeoutMs: 0 });
    expect(c.log).toEqual(['spawn it', 'despawn it']);
  });

  it('leaves no copy of it with others, on becoming the host', async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' }, { latencyMs: 5 });
    network.setConditions({ loss: 1 }, TO_HOST);
    b.spawn(Player);
    await party.settle(200);
    b.peer.disconnect({ timeoutMs: 0 });
    await party.settle(210);
    for (const member of [a, c]) member.setRole('peer', { hostId: 'c' });
    await party.settle();
    expect([a.log, c.all()]).toEqual([[], []]);
  });

  it.each([1000, 5000])(
    "takes the host's copy on pairing with it %i ms after losing only the owner",
    async (delayMs) => {
      const { party, b, c } = await mesh({ hostId: 'a' });
      const player = b.spawn(Player);
      await party.settle();
      c.popConnection('a');
      c.peer.closeConnection('b');
      await party.settle(delayMs);
      c.pushConnection('a');
      await party.settle();
      expect(copyOf(c, player)?.owner).toBe('b');
    },
  );

  it('ends with all of a burst that the owner was still sending to the host', async () => {
    const { party, network, b, c } = await mesh({ hostId: 'a' });
    const random = seeded(1);
    network.setConditions({ latencyMs: 1000 }, TO_HOST);
    for (let count = 0; count < 300; count++) {
      b.spawn(Player, { name: Array.from({ length: 100 }, () => random().toString(36).slice(2, 12)).join('') });
    }
    await network.runUntil(() => c.all().length === 300);
    c.peer.closeConnection('b');
    await party.settle(60_000);
    expect(c.all().length).toBe(300);
  });

  it('does not take a hand-written replica back, though the owner popped the connection first', async () => {
    class Hand extends Soldier {
      override name = 'it';
    }
    const { party, network, b, c } = await mesh({ hostId: 'a', ...allocating(Hand) });
    network.setConditions({ latencyMs: 1000 }, FROM_HOST);
    b.reference(new Hand());
    await party.settle(200);
    b.popConnection('c');
    await party.settle(100);
    b.peer.disconnect({ timeoutMs: 0 });
    await party.settle(5000);
    expect(c.log).toEqual(['spawn it', 'despawn it']);
  });
});

it("a leaver that comes back as a mesh's host shows its hand-written replica again", async () => {
  const { party, network, b, c } = await mesh({ hostId: 'a', ...allocating(Soldier) });
  network.setConditions({ latencyMs: 1000 }, FROM_HOST);
  const soldier = new Soldier();
  b.reference(soldier);
  await party.settle(200);
  c.peer.closeConnection('b');
  await party.settle(3000);
  expect(copyOf(c, soldier)).toBeUndefined();
  for (const member of party.members) member.setRole('peer', { hostId: 'b' });
  await party.connect(c, b);
  await party.settle(5000);
  expect(copyOf(c, soldier)?.owner).toBe('b');
});

it("a mesh guest's download ends without what an earlier host sent, and a leaver owned", async () => {
  const { party, a, b, c } = await mesh({ hostId: 'a', replicas: [Crate] });
  const crate = b.spawn(Crate);
  await party.settle();
  c.popConnection('a');
  b.peer.disconnect({ timeoutMs: 0 });
  await party.settle();
  a.despawn(copyOf(a, crate));
  const counts: number[] = [];
  c.on('downloadComplete', () => counts.push(c.all().length));
  c.pushConnection('a');
  await party.settle();
  expect(counts).toEqual([0]);
});
