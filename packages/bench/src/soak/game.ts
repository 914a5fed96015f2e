import { defineReplica, defineRpc, field, predict, type RallynetError, type Room, rangedInt, u32 } from 'rallynet';
import { Ledger } from './ledger.ts';

export const CRATE_COUNT = 12;
const SPARK_LIFE_TICKS = 15;

/** `check` and `trail` follow from `count`, so a state that no authority ever had gives itself away. */
const counted = { count: field.int(), check: field.int(), trail: field.array(field.int({ min: 0, max: 255 })) };
const Avatar = defineReplica('Avatar', counted);
const Crate = defineReplica('Crate', counted, { onOwnerLeave: 'keep', transferable: true });
const Spark = defineReplica('Spark', counted);
const Ship = defineReplica('Ship', { heading: field.angle({ bits: 12 }) }, { authority: 'host' });
export const replicas = [Avatar, Crate, Spark, Ship];

const echo = defineRpc('echo', { args: u32, reply: u32 });
/** The ways in which a call may fail when players and hosts come and go. */
const EXPECTED_CALL_ERRORS = ['disconnected', 'not-connected', 'rpc-timeout', 'left'];

type Counted = InstanceType<typeof Avatar>;

/** A member's view of things, for comparing with the others' once all is quiet. */
export interface Snapshot {
  id: string;
  status: string;
  hostId: string;
  players: readonly string[];
  /** Each entity as text: its type, id, owner and fields. */
  world: string[];
  totals: ReturnType<Ledger['totals']>;
  pendingCalls: number;
  messagesReceived: number;
  faults: string[];
}

function stateAt(count: number): Pick<Counted, 'count' | 'check' | 'trail'> {
  const trail = Array.from({ length: (count >> 3) % 5 }, (_, index) => ((count >> 3) + index) & 255);
  return { count, check: Math.imul(count, 0x85ebca6b), trail };
}

/** One member of a soak: it moves, spawns, grabs, calls and sends without pause, and notes whatever breaks a promise. */
export class Member {
  readonly room: Room;
  readonly faults: string[] = [];
  isPaused = false;
  readonly #random: () => number;
  readonly #ledger: Ledger;
  #pendingCalls = 0;

  constructor(room: Room, random: () => number) {
    this.room = room;
    this.#random = random;
    this.#ledger = new Ledger(room, (fault) => this.#fail(fault));
    if (!room.all(Avatar).some(({ owner }) => owner === room.id)) room.spawn(Avatar, stateAt(0));
    room.handle(echo, (number) => stateAt(number).check >>> 0);
    room.on('error', (error) => this.#fail(`reported ${error.code}: ${error.message}`));
    room.on('tick', (tick) => this.#tick(tick));
    predict(room, Ship, {
      input: rangedInt({ min: -1, max: 1 }),
      stepRate: 30,
      sample: () => (this.isPaused ? undefined : 1),
      step: (ship, turn, stepSeconds) => {
        ship.heading += turn * stepSeconds;
      },
    });
  }

  get crateCount(): number {
    return this.room.all(Crate).length;
  }

  /** Makes the crates that are missing, which must then outlive everyone. */
  stock(): void {
    while (this.crateCount < CRATE_COUNT) this.room.spawn(Crate, stateAt(0));
  }

  snapshot(): Snapshot {
    const { id, status, hostId, players } = this.room;
    const world = replicas.flatMap((Type) =>
      this.room.all(Type).map((entity) => {
        const fields =
          Type === Ship ? Math.round(((entity as InstanceType<typeof Ship>).heading * 4096) / (2 * Math.PI)) : entity;
        return `${Type.typeName} ${entity.networkId} ${entity.owner} ${JSON.stringify(fields)}`;
      }),
    );
    const counts = { pendingCalls: this.#pendingCalls, messagesReceived: this.#ledger.received };
    return {
      id,
      status,
      hostId,
      players,
      world: world.sort(),
      totals: this.#ledger.totals(),
      ...counts,
      faults: this.faults,
    };
  }

  #fail(fault: string): void {
    this.faults.push(`${this.room.id} ${fault}`);
  }

  #pick<T>(items: readonly T[]): T | undefined {
    return items[Math.floor(this.#random() * items.length)];
  }

  #tick(tick: number): void {
    const { room } = this;
    for (const entity of [...room.all(Avatar), ...room.all(Crate), ...room.all(Spark)]) {
      const { check, trail } = stateAt(entity.count);
      if (
        entity.check !== check ||
        entity.trail.length !== trail.length ||
        trail.some((n, at) => n !== entity.trail[at])
      ) {
        this.#fail(`shows ${JSON.stringify(entity)}, which nobody wrote`);
      }
      if (!entity.hasAuthority || this.isPaused) continue;
      if (entity instanceof Spark && entity.count >= SPARK_LIFE_TICKS) room.despawn(entity);
      else if (this.#random() < 0.7) Object.assign(entity, stateAt(entity.count + 1));
    }
    const ships = room.all(Ship);
    for (const ship of ships) if (!Number.isFinite(room.smoothed(ship).heading)) this.#fail('draws a ship nowhere');
    if (room.isHost) {
      for (const owner of room.players)
        if (!ships.some((ship) => ship.owner === owner)) room.spawn(Ship, {}, { owner });
    }
    if (this.isPaused) return;
    this.#ledger.send(tick);
    const chance = this.#random();
    if (chance < 0.05) room.spawn(Spark, stateAt(0));
    else if (chance < 0.15) this.#track(this.#call(tick >>> 0));
    else if (chance < 0.18) this.#track(this.#trade());
  }

  async #call(number: number): Promise<void> {
    const reply = await this.room.call(echo, number, { to: this.#pick(this.room.players) });
    if (reply !== stateAt(number).check >>> 0) this.#fail(`got the wrong reply to call ${number}`);
  }

  async #trade(): Promise<void> {
    const crate = this.#pick(this.room.all(Crate));
    if (crate?.owner === this.room.id) await this.room.releaseOwnership(crate);
    else if (crate) await this.room.requestOwnership(crate);
  }

  #track(call: Promise<void>): void {
    this.#pendingCalls++;
    call
      .catch(({ code, message }: RallynetError) => {
        // A player that the host has dropped is refused until it is back.
        if (this.room.status === 'reconnecting' && message.includes('Only members')) return;
        if (!EXPECTED_CALL_ERRORS.includes(code)) this.#fail(`had a call fail with ${code}: ${message}`);
      })
      .finally(() => this.#pendingCalls--);
  }
}
