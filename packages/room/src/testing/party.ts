import { Peer } from '@rallynet/peer';
import { SimulatedNetwork, type SimulatedNetworkOptions } from '@rallynet/transport/simulator';
import { expect, onTestFinished } from 'vitest';
import { defineReplica, field, joinRoom, type RallynetError, type Room, type RoomOptions } from '../index.ts';

/** The conditions that rooms are held to. */
export const BAD_WIFI = { latencyMs: 75, jitterMs: 20, loss: 0.05 };
export const FRAME_MS = 1000 / 60;

export const seeds = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

/** Makes a seeded function that returns a whole number below its limit. */
export function dice(seed: number): (limit: number) => number {
  let state = Math.imul(seed, 0x9e3779b9);
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

export const position = () => field.float({ min: 0, max: 40_000, step: 0.1 });
export const Player = defineReplica('Player', { name: field.string(), x: position(), y: position() });
export const Crate = defineReplica(
  'Crate',
  { x: position(), y: position() },
  { onOwnerLeave: 'keep', transferable: true },
);

/** Rooms on one simulated network. The test fails if any reports an error that it does not take with `takeErrors`. */
export class Party {
  readonly network: SimulatedNetwork;
  readonly #options: RoomOptions;
  readonly #rooms = new Set<Room>();
  #errors: RallynetError[] = [];

  constructor(conditions: SimulatedNetworkOptions = { latencyMs: 20 }, options: Partial<RoomOptions> = {}) {
    this.network = new SimulatedNetwork(conditions);
    this.#options = { replicas: [Player, Crate], ...options };
    onTestFinished(() => expect(this.#errors).toEqual([]));
  }

  /** The rooms that have neither left nor crashed. */
  get rooms() {
    return [...this.#rooms].filter((room) => room.status !== 'left');
  }

  get hosts() {
    return this.rooms.filter((room) => room.isHost);
  }

  /** Starts a join, without advancing time. */
  async start(name: string, options: Partial<RoomOptions> = {}) {
    const transport = options.transport ?? this.network.transport(name);
    const room = await joinRoom('test', { ...this.#options, ...options, transport });
    room.on('error', (error) => this.#errors.push(error));
    this.#rooms.add(room);
    return room;
  }

  join(name: string, options: Partial<RoomOptions> = {}) {
    return this.network.run(this.start(name, options));
  }

  /** Joins `p0`, `p1` and so on, one after another, and waits until each knows of the others. */
  async gather(count: number) {
    const rooms: Room[] = [];
    for (let index = 0; index < count; index++) rooms.push(await this.join(`p${index}`));
    await this.settle();
    return rooms;
  }

  /** Connects a bare peer, which is in no room, to `p0`. */
  async connectStranger(name: string) {
    const stranger = new Peer(this.network.transport(name));
    await stranger.initialize({ maxConnections: 1 });
    await this.network.run(stranger.connect('p0'));
    return stranger;
  }

  crash(room: Room) {
    this.network.crash(room.id);
    this.#rooms.delete(room);
  }

  /** Ends a member as a closing tab does: its links close, with no goodbye from the game. */
  closeTab(room: Room) {
    room.peer.transport.close();
    this.crash(room);
  }

  /** Advances until all follow one live host and agree on the players. */
  async settle(timeoutMs = 30_000) {
    await this.network.runUntil(
      () => {
        const { rooms, hosts } = this;
        const playerIds = rooms.filter((room) => room.players.includes(room.id)).map((room) => room.id);
        return (
          hosts.length === 1 &&
          hosts[0].players.toSorted().join() === playerIds.sort().join() &&
          rooms.every(
            (room) =>
              room.status === 'connected' && room.hostId === hosts[0].id && `${room.players}` === `${hosts[0].players}`,
          )
        );
      },
      { timeoutMs },
    );
  }

  /** Calls `onFrame` at 60 Hz for a while. */
  async frames(durationMs: number, onFrame: () => void) {
    for (let elapsedMs = 0; elapsedMs < durationMs; elapsedMs += FRAME_MS) {
      await this.network.advance(FRAME_MS);
      onFrame();
    }
  }

  takeErrors() {
    const errors = this.#errors;
    this.#errors = [];
    return errors;
  }
}

/** Everything that a member knows of the world, in an order that is the same for all. */
export function worldOf(room: Room) {
  return room.replicas
    .all()
    .map((entity) => ({ id: entity.networkId, owner: entity.owner, ...(entity as object) }))
    .sort((a, b) => a.id - b.id);
}

export const withCode = (code: string) => expect.objectContaining({ name: 'RallynetError', code });
