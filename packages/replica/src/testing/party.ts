import { Peer } from '@rallynet/peer';
import { SimulatedNetwork, type SimulatedNetworkOptions } from '@rallynet/transport/simulator';
import { defineReplica, field, type Replica, ReplicaManager, type ReplicaManagerOptions } from '../index.ts';

export const Player = defineReplica('Player', {
  name: field.string(),
  x: field.float({ min: 0, max: 4000, step: 0.1 }),
  y: field.float({ min: 0, max: 4000, step: 0.1 }),
});

export type Options = Partial<ReplicaManagerOptions>;

/** A manager on its own peer, with a record of what it reported. */
export type Member = ReplicaManager & {
  peer: Peer;
  problems: { code: string; message: string; cause?: unknown }[];
  drops: string[];
  log: string[];
};

/** Managers on one simulated network. */
export class Party {
  readonly network: SimulatedNetwork;
  readonly members: Member[] = [];
  readonly #defaults: Options;

  constructor(defaults: Options = {}, conditions: SimulatedNetworkOptions = {}) {
    this.network = new SimulatedNetwork({ latencyMs: 50, ...conditions });
    this.#defaults = { replicas: [Player], ...defaults };
  }

  async add(name: string, options: Options = {}): Promise<Member> {
    const peer = new Peer(this.network.transport(name));
    await peer.initialize({ maxConnections: 256 });
    peer.setMaximumIncomingConnections(256);
    peer.setTimeoutTime(60_000);
    const manager = new ReplicaManager({ role: 'client', ...this.#defaults, ...options });
    const member: Member = Object.assign(manager, { peer, problems: [], drops: [], log: [] });
    const note = (problem: Error) => member.problems.push(problem as Error & { code: string });
    manager.on('warning', note).on('error', note);
    peer.on('error', note);
    peer.on('disconnect', ({ reason, message }) => reason === 'protocol-error' && member.drops.push(message));
    const label = (entity: Replica) => (entity as { name?: string }).name ?? entity.constructor.name;
    manager.on('spawn', (entity) => member.log.push(`spawn ${label(entity)}`));
    manager.on('despawn', (entity) => member.log.push(`despawn ${label(entity)}`));
    manager.on('owner', (entity, previous) => member.log.push(`owner ${label(entity)} ${previous}>${entity.owner}`));
    peer.attachPlugin(manager);
    this.members.push(member);
    return member;
  }

  async connect(from: Member, to: Member): Promise<void> {
    await this.network.run(from.peer.connect(to.id, { timeoutMs: 60_000 }));
  }

  /** Adds a client of the first member, and waits for its download. */
  async join(name: string, options: Options = {}): Promise<Member> {
    const client = await this.add(name, options);
    const downloaded = new Promise((resolve) => client.once('downloadComplete', resolve));
    await this.connect(client, this.members[0]);
    await this.network.run(downloaded);
    return client;
  }

  /** Long enough, on a clean network, for anything to reach everyone. */
  settle(durationMs = 1000): Promise<void> {
    return this.network.advance(durationMs);
  }

  /** The code of every warning, error and dropped peer so far. */
  get trouble(): string[] {
    return this.members.flatMap(({ problems, drops }) => [...problems.map(({ code }) => code), ...drops]);
  }
}

/** A server and two clients, `a` and `b`. */
export async function star(defaults: Options = {}, conditions: SimulatedNetworkOptions = {}) {
  const party = new Party(defaults, conditions);
  const server = await party.add('server', { role: 'server' });
  const a = await party.join('a');
  const b = await party.join('b');
  await party.settle(300);
  return { party, network: party.network, server, a, b };
}

/** Three peers, `a`, `b` and `c`, each connected to the others. */
export async function mesh(defaults: Options = {}, conditions: SimulatedNetworkOptions = {}) {
  const party = new Party({ role: 'peer', ...defaults }, conditions);
  const [a, b, c] = [await party.add('a'), await party.add('b'), await party.add('c')];
  await party.connect(b, a);
  await party.connect(c, a);
  await party.connect(c, b);
  await party.settle();
  return { party, network: party.network, a, b, c };
}

/** The copy of `entity` that `manager` has. */
export function copyOf<E extends Replica>(manager: ReplicaManager, entity: E): E {
  return manager.get(entity.networkId) as E;
}

/** A seeded generator of numbers in [0, 1). */
export function seeded(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Options under which `disconnect` waits for nothing. */
export const AT_ONCE = { timeoutMs: 0 };

export const ownersIn = (manager: ReplicaManager) => manager.all().map(({ owner }) => owner);
