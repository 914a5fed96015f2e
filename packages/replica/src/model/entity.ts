import type { Packed } from '../fields/cells.ts';
import type { Member } from '../fields/structs.ts';
import type { World } from '../manager/world.ts';
import { copyState, type State } from '../snapshot/state.ts';
import type { Kind } from './catalog.ts';
import type { Links } from './links.ts';
import type { Replica } from './replica.ts';
import type { ReplicaConnection } from './replica-connection.ts';
import type { Schema } from './schema.ts';

export interface Watcher {
  readonly member: Member;
  readonly listener: (value: unknown, previous: unknown) => void;
  /** Added by a `spawn` listener, which runs again if a standby hides the entity and shows it. */
  readonly endsWithDespawn: boolean;
}

/** An entity as some peer knew it. */
export type Incarnation = Readonly<Pick<Entity, 'id' | 'epoch'>>;

/** The bookkeeping behind one `Replica`: its values, its quantised state, and who may write it. */
export class Entity {
  readonly objects: unknown[];
  /** The state less what is for the owner alone. It is `state` itself unless the schema is split. */
  readonly openState: State;
  readonly replica: Replica;
  /** For each of `objects` that holds references, if any does. */
  readonly links: (Links | undefined)[] | undefined;
  world: World | undefined;
  kind!: Kind;
  id = 0;
  owner = '';
  creator = '';
  deleter: string | undefined;
  /** In a mesh: carries out a removal, by its owner or for its owner's leaving, that waits for the host's word. */
  pendingRemoval: (() => void) | undefined;
  /** In a mesh: its owner has sent it, and no host has yet. */
  isHearsay = false;
  /** It was made here under a new id, and has been sent to nobody. */
  isUnsent = false;
  /** In a mesh: its owner, which sent it to everyone, has left and has not sent it since. */
  isOrphan = false;
  /** Counts changes of owner, epoch or writer here. A connection that has an older one is sent the entity again. */
  revision = 0;
  /** Whether the fields for the owner alone are exposed here. */
  seesSecrets = true;
  /** A standby holds it without exposing it. */
  isHidden = false;
  /** The connection that sent it, until `postDeserializeConstruction` has run. On a standby, that waits till it shows. */
  unannouncedFrom: ReplicaConnection | undefined;
  /** The game has had its `spawn` event, and no `despawn` since. */
  isExposed = false;
  /** Its `spawn` event is firing. */
  isSpawning = false;
  /** Our own, but not to be offered to the host. */
  isWithheld = false;
  hasManyOwners = false;
  /** We wrote it before the host's last construction of it and still do, so the host's copy is the older. */
  isAhead = false;
  /** The channels that the host hands us are on their way. Until then ours would be blank. */
  awaitsChannels = false;
  // What every tick reads comes last, next to the fields that the constructor sets, to share cache lines with them.
  hasAuthority = false;
  /** The teleport count and last input, which the next sample takes. */
  marks = 0;
  /** The next sample counts as a change, to put the state on this peer's timeline. */
  needsSample = false;
  watchers: Set<Watcher> | undefined;
  /** Tells news of a former owner, or of a former entity with this id, from today's. See epoch.ts. */
  epoch = 0;
  /** The peer that writes its state. */
  writerId: string | undefined;
  /** Its index in its interest grid, if it was there when that was last filled. */
  point = 0;
  /** The values of the schema's `numbers` (from index 1) and `objects`, as the game reads and writes them. */
  readonly numbers: number[];
  readonly schema: Schema;
  /** The whole state. */
  readonly state: State;

  constructor(replica: Replica, schema: Schema) {
    this.numbers = schema.initialNumbers.slice();
    this.schema = schema;
    this.state = copyState(schema.initial);
    this.objects = schema.objects.map(({ field }) => field.create());
    this.replica = replica;
    this.links = schema.Links?.allOf(this);
    this.openState = schema.isSplit ? copyState(schema.initial) : this.state;
  }

  /** The state that the game sees here. */
  get exposedState(): State {
    return this.schema.isSplit === true && !this.seesSecrets ? this.openState : this.state;
  }

  /** Notes that the game is about to set a field. */
  writing(name: string): this {
    if (this.hasAuthority !== true && this.world && this.owner !== this.world.id) {
      this.world.warnOnce('not-authority', this.kind, name);
    }
    return this;
  }

  /** Whether this peer sends its state to `address`: as its authority, or as the server that relays it. */
  flowsTo(address: string): boolean {
    return this.hasAuthority || (this.world?.role === 'server' && this.writerId !== address);
  }
}

/** Whether any blob of `member` is a different object in `a` and `b`. */
export function blobsDiffer({ field, blob }: Member, a: readonly Packed[], b: readonly Packed[]): boolean {
  if (a === b) return false;
  for (let at = blob + field.blobs.length - 1; at >= blob; at--) if (a[at] !== b[at]) return true;
  return false;
}

/** Whether a player may despawn an entity that it owns: not one that only the host may spawn and write. */
export function ownerMayDespawn({ kind: { fullRules: rules } }: Entity): boolean {
  return rules.authority === 'owner' || rules.spawnBy !== 'host';
}
