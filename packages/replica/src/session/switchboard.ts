import type { Peer } from '@rallynet/peer';
import { encodeText, type Port, type PortHandler, Reader, Writer } from '@rallynet/peer/internal';
import { demand, replicaError, verify } from '../errors.ts';
import { PUSH_BURST, PUSH_INTERVAL_MS } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { ReplicaConnection } from '../model/replica-connection.ts';
import { CHANNEL_DATA, DEFINITIONS, GOODBYE, HELLO, REFUSED } from './messages.ts';
import { Outbox } from './outbox.ts';
import { Session } from './session.ts';

/** Each role's number in a hello. Those of two roles that fit add up to 2. */
const ROLES = ['server', 'peer', 'client'];
const PROTOCOL_VERSION = 1;
const HELLO_BYTES = 10;

/** What we know of one remote, whether or not we have pushed it. */
interface Remote {
  readonly outbox: Outbox;
  connection?: ReplicaConnection;
  /** The numbers of our push and of theirs, or 0. */
  ours: number;
  theirs: number;
  /** Our push, as their last hello knew it. Their ordered messages belong to our session only if it is current. */
  echo: number;
  role: number;
  hash: number;
  /** When its pushes so far would have ended, at the steady rate. */
  pushedUntilMs: number;
  /** Why it was refused. */
  mismatch?: string;
}

/** Kept by peer, so that a manager attached after another does not repeat its numbers. */
const pushCounts = /* @__PURE__ */ new WeakMap<Peer, number>();

/** Owns a world's port. It pairs each push here with the remote's, and routes traffic to that pairing's session. */
export class Switchboard implements PortHandler {
  readonly peer: Peer;
  readonly port: Port;
  readonly #world: World;
  readonly #warnsOfRoles: boolean;
  readonly #remotes = new Map<string, Remote>();

  constructor(world: World, peer: Peer, worldId: number, warnsOfRoles: boolean) {
    this.#world = world;
    this.#warnsOfRoles = warnsOfRoles;
    this.peer = peer;
    this.port = peer.$openPort(worldId, this);
  }

  get connections(): ReplicaConnection[] {
    return [...this.#remotes.values()].flatMap(({ connection }) => connection ?? []);
  }

  get(address: string): ReplicaConnection | undefined {
    return this.#remotes.get(address)?.connection;
  }

  push(connection: ReplicaConnection): void {
    const remote = this.#remote(connection.address);
    this.#unpair(remote);
    remote.connection = connection;
    remote.ours = ((pushCounts.get(this.peer) ?? 0) % 0xffff) + 1;
    pushCounts.set(this.peer, remote.ours);
    this.#greet(remote);
  }

  /** Ends every session, without a word: each connection is about to be pushed again. */
  unpairAll(): void {
    for (const remote of this.#remotes.values()) this.#unpair(remote);
  }

  /** `isGone` says that the peer connection has closed. */
  pop(address: string, isGone: boolean): void {
    const remote = this.#remotes.get(address);
    if (!remote) return;
    this.#unpair(remote);
    if (isGone) this.#remotes.delete(address);
    else if (remote.connection) remote.outbox.send(Uint8Array.of(GOODBYE));
    remote.connection = undefined;
  }

  onMessage(from: string, message: Uint8Array): void {
    const remote = this.#remote(from);
    const session = remote.connection?.$session;
    const [type] = message;
    verify(type <= CHANNEL_DATA);
    if (type === HELLO) this.#onHello(remote, message);
    else if (type === GOODBYE) {
      this.#unpair(remote);
      remote.theirs = 0;
    } else if (type === DEFINITIONS) this.#onDefinitions(from, remote, message);
    else if (type === REFUSED) remote.outbox.drop(remote.mismatch ?? 'Replica definitions differ.');
    else if (type === CHANNEL_DATA) session?.channels.onMessage(message);
    else if (remote.echo === remote.ours) session?.onMessage(message);
  }

  pull(to: string, maxBytes: number, serial: number): Uint8Array | undefined {
    return this.get(to)?.$session?.sender.pull(maxBytes, serial);
  }

  onState(from: string, snapshot: Uint8Array): boolean {
    this.#world.references?.follow();
    return this.get(from)?.$session?.snapshotReceiver.onSnapshot(snapshot) ?? false;
  }

  onStateFate(to: string, serial: number, delivered: boolean): void {
    this.get(to)?.$session?.sender.onFate(serial, delivered);
  }

  #remote(address: string): Remote {
    const remote = this.#remotes.get(address) ?? {
      outbox: new Outbox(this.port, address),
      ours: 0,
      theirs: 0,
      echo: 0,
      role: 0,
      hash: 0,
      pushedUntilMs: 0,
    };
    this.#remotes.set(address, remote);
    return remote;
  }

  #onHello(remote: Remote, message: Uint8Array): void {
    verify(message.length === HELLO_BYTES && message[1] >> 2 === PROTOCOL_VERSION);
    const reader = new Reader(message.subarray(2));
    const theirs = reader.uint(2);
    remote.echo = reader.uint(2);
    if (theirs === remote.theirs) return;
    const nowMs = this.peer.clock.now();
    remote.pushedUntilMs = Math.max(remote.pushedUntilMs, nowMs) + PUSH_INTERVAL_MS;
    demand(
      remote.pushedUntilMs <= nowMs + PUSH_BURST * PUSH_INTERVAL_MS,
      'Too many calls of pushConnection.',
      'protocol-error',
    );
    this.#unpair(remote);
    remote.theirs = theirs;
    remote.role = message[1] & 3;
    remote.hash = reader.uint(4);
    if (remote.connection) this.#greet(remote);
  }

  /** Says hello and, if the remote has said it too, starts a session. All that we send next belongs to it. */
  #greet(remote: Remote): void {
    const world = this.#world;
    const { ours, theirs, outbox, connection } = remote;
    const role = ROLES.indexOf(world.role);
    const hello = new Writer(HELLO_BYTES).uint(HELLO).uint((PROTOCOL_VERSION << 2) | role);
    outbox.send(hello.uint(ours, 2).uint(theirs, 2).uint(world.catalog.listingHash, 4).done());
    if (!theirs || !connection) return;
    if (remote.hash !== world.catalog.listingHash) {
      outbox.send(encodeText(String.fromCharCode(DEFINITIONS) + world.catalog.listing));
    } else if (role + remote.role !== 2 || (world.role === 'client' && world.sessions.size > 0)) {
      if (this.#warnsOfRoles)
        world.warn(
          'role-mismatch',
          `This ${world.role} cannot replicate with ${connection.address}, a ${ROLES[remote.role]}.`,
        );
    } else {
      if (world.role === 'client') world.setIdentity('client', world.id, connection.address);
      const session = new Session(world, connection, this.peer, outbox, ours, theirs);
      connection.$session = session;
      world.sessions.add(session);
      // Later, so that whoever pushed can finish setting the connection up.
      this.peer.clock.defer(() => session.flush());
    }
  }

  /** Each end reports the difference and then says so, and neither drops the other before hearing that. */
  #onDefinitions(from: string, remote: Remote, message: Uint8Array): void {
    if (remote.mismatch) return;
    const difference = this.#world.catalog.compare(new Reader(message.subarray(1)).text());
    remote.mismatch = `Replica definitions differ: ${difference}. Run the same version at both ends.`;
    this.#world.report('error', replicaError('definitions-mismatch', remote.mismatch, from));
    remote.outbox.send(Uint8Array.of(REFUSED));
  }

  #unpair({ connection }: Remote): void {
    if (!connection?.$session) return;
    connection.$session.isOpen = false;
    this.#world.sessions.delete(connection.$session);
    connection.$session = undefined;
  }
}
