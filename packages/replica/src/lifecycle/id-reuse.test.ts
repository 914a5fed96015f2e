import { describe, expect, it } from 'vitest';
import { defineReplica, field, type Replica, ReplicaConnection, type SerializeParameters } from '../index.ts';
import { type Member, mesh, type Options, Party, Player, seeded, star } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

const SEED_COUNT = Number(process.env.CHURN_SEEDS ?? 10);
const ID = 7;

const place = (member: Member, name: string, owner = member.id, entity: Replica = new Player()) =>
  member.reference(Object.assign(entity, { name }), { networkId: ID, owner });
const namesIn = (party: Party) => party.members.map((member) => member.get(ID)?.name);

describe.each([
  ['star', (options?: Options) => star(options)],
  ['mesh', (options?: Options) => mesh({ hostId: 'a', ...options })],
])('an id that is used again in a %s', (_, start) => {
  async function withOldEntity() {
    const { party } = await start();
    const [host, guest, third] = party.members;
    place(host, 'old', guest.id);
    await party.settle();
    return { party, host, guest, third };
  }

  it('can go straight back to the same owner', async () => {
    const { party, host, guest } = await withOldEntity();
    host.despawn(host.get(ID));
    place(host, 'new', guest.id);
    await party.settle();
    expect(namesIn(party)).toEqual(['new', 'new', 'new']);
  });

  it("outlives the owner's despawn of the old entity, but not of the new", async () => {
    const { party, host, guest } = await withOldEntity();
    for (const member of [host, guest]) member.despawn(member.get(ID));
    place(host, 'new', guest.id);
    await party.settle();
    expect(namesIn(party)).toEqual(['new', 'new', 'new']);
    guest.despawn(guest.get(ID));
    await party.settle();
    expect(namesIn(party)).toEqual([undefined, undefined, undefined]);
  });

  it("takes none of the old entity's state", async () => {
    const { party } = await start();
    const [host, guest] = party.members;
    party.network.setConditions({ latencyMs: 500 }, { from: guest.id, to: host.id });
    place(host, 'old', guest.id);
    await party.settle(300);
    host.despawn(host.get(ID));
    place(host, 'new', guest.id);
    const shown: string[] = [];
    host.get(ID).onChange('name', (name) => shown.push(name));
    await party.settle(2000);
    expect([shown, namesIn(party)]).toEqual([[], ['new', 'new', 'new']]);
  });

  it("takes none of the old entity's channels", async () => {
    const { party } = await start(allocating(Soldier));
    const [host, guest] = party.members;
    place(host, 'old', guest.id, new Soldier());
    await party.settle();
    party.network.setConditions({ latencyMs: 500 }, { from: guest.id, to: host.id });
    guest.get(ID).values[0] = 9;
    await party.settle(200);
    host.despawn(host.get(ID));
    place(host, 'new', guest.id, new Soldier());
    const seen = new Set<number>();
    host.on('tick', () => seen.add(host.get(ID).values[0]));
    await party.settle(2000);
    expect([...seen]).toEqual([0]);
  });

  describe('by an owner that makes its own copy', () => {
    async function afterOneLife(options?: Options) {
      const { party } = await start(options);
      const [host, guest] = party.members;
      place(host, 'old');
      await party.settle();
      host.despawn(host.get(ID));
      await party.settle();
      return { party, host, guest };
    }

    it("goes at that owner's despawn, made before the host's copy arrives", async () => {
      const { party, host, guest } = await afterOneLife();
      place(host, 'new', guest.id);
      place(guest, 'new');
      await party.settle(40);
      guest.despawn(guest.get(ID));
      await party.settle();
      expect(namesIn(party)).toEqual([undefined, undefined, undefined]);
    });

    it('carries a first write that is never repeated', async () => {
      class Flagged extends Soldier {
        isDirty = false;
        override serialize(parameters: SerializeParameters) {
          if (!this.isDirty) return 'do-not-serialize';
          this.isDirty = false;
          return super.serialize(parameters);
        }
      }
      const { party, host, guest } = await afterOneLife(allocating(Flagged));
      place(host, 'new', guest.id, new Flagged());
      place(guest, 'new', guest.id, Object.assign(new Flagged(), { values: [9, 9], isDirty: true }));
      await party.settle(3000);
      expect(host.get(ID).values).toEqual([9, 9]);
    });
  });

  it('starts from the values of an owner that makes its own copy each time', async () => {
    const { party } = await start();
    const [host, guest] = party.members;
    for (const name of ['first', 'second']) {
      place(host, '', guest.id);
      place(guest, name);
      await party.settle();
      expect(namesIn(party)).toEqual([name, name, name]);
      host.despawn(host.get(ID));
      await party.settle();
    }
  });

  it('replaces the old entity of an owner that left and has returned', async () => {
    const { party, host, guest } = await withOldEntity();
    const partners = party.members.filter((member) => member.getConnection(guest.id));
    const pairs = partners.flatMap((other) => [
      [other, guest],
      [guest, other],
    ]);
    for (const [from, to] of pairs) from.popConnection(to.id);
    host.releaseOwner(guest.id);
    await party.settle();
    place(host, 'new', guest.id);
    for (const [from, to] of pairs) from.pushConnection(to.id);
    await party.settle(3000);
    expect(namesIn(party)).toEqual(['new', 'new', 'new']);
  });

  it('is a new object for a peer that missed the despawn between pairings', async () => {
    const { party, host, guest, third } = await withOldEntity();
    party.network.setConditions({ latencyMs: 200 }, { from: host.id, to: third.id });
    third.pushConnection(host.id);
    host.despawn(host.get(ID));
    place(host, 'new', guest.id);
    await party.settle(3000);
    expect(third.log).toEqual(['spawn old', 'despawn old', 'spawn new']);
  });

  it("shows each entity once to a peer that is far behind the host's news", async () => {
    const { party } = await start();
    const [host, guest, third] = party.members;
    party.network.setConditions({ latencyMs: 900 }, { from: host.id, to: third.id });
    place(host, 'old', guest.id);
    await party.settle(250);
    host.despawn(host.get(ID));
    await party.settle(300);
    place(host, 'new', guest.id);
    await party.settle(4000);
    expect(third.log).toEqual(['spawn old', 'despawn old', 'spawn new']);
  });

  it('is refused from a guest', async () => {
    const { party, guest } = await withOldEntity();
    guest.despawn(guest.get(ID));
    await party.settle();
    place(guest, 'new');
    await party.settle();
    expect([namesIn(party), party.trouble]).toEqual([[undefined, undefined, undefined], ['spawn-refused']]);
  });
});

it('a static object that a guest writes, and that the host never sends, works when both make it again', async () => {
  class Lamp extends Player {
    override queryConstruction() {
      return this.hasAuthority ? 'already-exists-remotely' : 'never-construct';
    }
  }
  const { party, a, b } = await mesh({ hostId: 'a' });
  for (const name of ['first', 'second']) {
    place(a, '', 'b', new Lamp());
    place(b, name, 'b', new Lamp());
    await party.settle();
    expect(a.get(ID).name).toBe(name);
    a.despawn(a.get(ID));
    await party.settle();
  }
});

it("an object that both make again works, though it is not on the host's list", async () => {
  class Listing extends ReplicaConnection {
    override queryConstructionMode() {
      return 'query-connection-for-replica-list' as const;
    }
  }
  const party = new Party();
  const host = await party.add('host', { role: 'server', ...allocating(Soldier, Listing) });
  const guest = await party.join('guest');
  for (const name of ['first', 'second']) {
    place(host, '', guest.id);
    place(guest, name);
    await party.settle();
    expect(host.get(ID).name).toBe(name);
    host.despawn(host.get(ID));
    await party.settle();
  }
});

it("a mesh peer that joined after a despawn sees the next entity spawn once, from its owner's own copy", async () => {
  const { party, network, a, b, c } = await mesh({ hostId: 'a' });
  place(a, 'old');
  await party.settle();
  a.despawn(a.get(ID));
  const newcomer = await party.add('d');
  for (const other of [a, b, c]) await party.connect(newcomer, other);
  await party.settle();
  network.setConditions({ latencyMs: 300 }, { from: 'a', to: 'd' });
  place(a, 'new', 'b');
  place(b, 'new');
  await party.settle();
  expect(newcomer.log).toEqual(['spawn new']);
});

it("a mesh peer can take the id of a leaver's entity that never reached the host", async () => {
  const { party, network, a, b, c } = await mesh({ hostId: 'a' });
  network.setConditions({ loss: 1 }, { from: 'c', to: 'a' });
  place(c, 'old');
  await party.settle();
  for (const member of [a, b]) member.peer.closeConnection('c', { notify: member === b });
  await party.settle();
  place(b, 'new');
  await party.settle();
  expect([a.log, b.log]).toEqual([['spawn new'], ['spawn old', 'despawn old', 'spawn new']]);
});

describe('a guest that remembers a despawn that its host does not', () => {
  it('uses its fixed id on another server', async () => {
    const { party, server, a } = await star();
    place(a, 'first');
    await party.settle();
    a.despawn(a.get(ID));
    await party.settle();
    a.peer.closeConnection(server.id);
    await party.settle();
    const other = await party.add('other', { role: 'server' });
    await party.connect(a, other);
    await party.settle();
    place(a, 'second');
    await party.settle();
    expect([other.log, party.trouble]).toEqual([['spawn second'], []]);
  });

  it('uses an id that it despawned before ever sending it', async () => {
    const { party, server, a } = await star();
    place(a, 'first');
    a.despawn(a.get(ID));
    place(a, 'second');
    await party.settle();
    expect([server.log, party.trouble]).toEqual([['spawn second'], []]);
  });

  it('has its own copy spawn once on a newcomer', async () => {
    const { party, network, a, b, c } = await mesh({ hostId: 'a' });
    place(a, 'old');
    await party.settle();
    a.despawn(a.get(ID));
    await party.settle();
    const [d, e] = [await party.add('d'), await party.add('e')];
    for (const member of [a, b, c]) await party.connect(d, member);
    for (const member of [a, b, c, d]) await party.connect(e, member);
    for (const member of party.members) member.setRole('peer', { hostId: 'd' });
    await party.settle();
    network.setConditions({ latencyMs: 300 }, { from: 'd', to: 'e' });
    place(d, 'new', 'b');
    place(b, 'new');
    await party.settle(3000);
    expect(e.log).toEqual(['spawn new']);
  });
});

it('with no host, a newcomer hears a shared object that the others have made again', async () => {
  class Shared extends Soldier {
    override querySerialization(destination: ReplicaConnection) {
      const isWriter = this.replicaManager?.id === 'd';
      return this.querySerializationPeerToPeer(
        destination,
        isWriter ? 'static-authoritative' : 'static-not-authoritative',
      );
    }
  }
  const { party, a, b, c } = await mesh(allocating(Shared));
  for (const member of [a, b, c]) place(member, 'old', member.id, new Shared());
  await party.settle();
  for (const member of [a, b, c]) member.despawn(member.get(ID));
  await party.settle();
  const d = await party.add('d');
  for (const member of [a, b, c, d]) place(member, 'new', member.id, new Shared());
  for (const member of [a, b, c]) await party.connect(d, member);
  await party.settle();
  d.get(ID).values[0] = 9;
  await party.settle();
  expect(party.members.map((member) => member.get(ID).values[0])).toEqual([9, 9, 9, 9]);
});

const fields = { name: field.string(), x: field.int() };
const Avatar = defineReplica('Avatar', fields);
const Pawn = defineReplica('Pawn', fields, { authority: 'host', spawnBy: 'anyone' });

/** The host places a new entity under one id whenever the last goes, over lopsided links. Each is named by its turn. */
async function play(seed: number, topology: 'star' | 'mesh', Type: new () => Replica) {
  const random = seeded(seed);
  // Close seeds begin alike.
  for (let count = 0; count < 5; count++) random();
  const pick = <T>(list: T[]) => list[Math.floor(random() * list.length)];
  const party = new Party({ hostId: 'a', replicas: [Avatar, Pawn], tickRate: 10, ...allocating(Soldier) }, { seed });
  const { network, members } = party;
  for (const name of 'abcd') {
    const others = members.slice(0, topology === 'mesh' ? undefined : 1);
    const member = await party.add(name, { role: topology === 'mesh' ? 'peer' : name === 'a' ? 'server' : 'client' });
    for (const other of others) await party.connect(member, other);
  }
  await party.settle(500);
  const loss = pick([0, 0.1]);
  for (const { id: from } of members) {
    for (const { id: to } of members)
      network.setConditions({ latencyMs: pick([20, 100, 300, 900]), loss }, { from, to });
  }

  const [host] = members;
  const despawned = new Set<string>();
  const faults: string[] = [];
  let turn = 0;
  const placeNext = () => place(host, `${++turn}`, pick(members).id, new Type());
  const write = (value: number) => {
    for (const entity of members.map((member) => member.get(ID)).filter((entity) => entity?.hasAuthority)) {
      if (entity instanceof Soldier) entity.values[0] = value;
      else entity.x = value;
    }
  };
  host.on('despawn', ({ name }) => {
    if (!despawned.has(name)) faults.push(`${name} went unasked`);
    placeNext();
  });
  placeNext();
  for (let step = 0; step < 12; step++) {
    await network.advance(random() * random() * 2000);
    const member = pick(members);
    const entity = member.get(ID);
    if (random() < 0.3) host.setOwner(host.get(ID), member.id);
    else if (entity && (member.isHost || entity.owner === member.id)) {
      despawned.add(entity.name);
      member.despawn(entity);
    }
    write(step);
  }
  await party.settle(15_000);
  write(99);
  await party.settle(15_000);
  return { party, faults, turn };
}

describe.each(['star', 'mesh'] as const)('a %s that keeps using one id ends on the newest entity', (topology) => {
  const games = [Avatar, Pawn, Soldier].flatMap((Type, typeIndex) =>
    Array.from({ length: SEED_COUNT }, (_, round) => [Type.name, round * 3 + typeIndex + 1, Type] as const),
  );

  it.each(games)('with a %s (seed %i)', async (_, seed, Type) => {
    const { party, faults, turn } = await play(seed, topology, Type);
    const copies = party.members.map((member) => member.get(ID));
    const states = copies.map((copy) => copy && [copy.name, copy.owner, copy.values?.[0] ?? copy.x]);
    expect(states).toEqual(copies.map(() => [`${turn}`, copies[0].owner, 99]));
    expect([...faults, ...party.trouble]).toEqual([]);
  });
});
