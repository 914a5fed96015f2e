import { demand } from '../errors.ts';
import type { Fields, StateOf } from '../fields/field.ts';
import { entityOf, Replica } from './replica.ts';
import { completeRules, type FullRules, type ReplicaRules } from './rules.ts';
import { makeSchema, type Schema } from './schema.ts';

/** A class made by `defineReplica`, or a subclass of one. Its instances have the fields of `State`. */
export interface ReplicaType<State = object> {
  new (): Replica<State> & State;
  /** The name that identifies the type between peers. */
  readonly typeName: string;
  /** Its fields, in order. */
  readonly fields: Fields;
  /** Its rules, with the defaults filled in. */
  readonly rules: FullRules;
  /** @internal */
  readonly $schema: Schema;
}

/** The properties that an entity has besides those of every `Replica`. */
export type ReplicaState<Entity> = Omit<Entity, keyof Replica>;

/** An entity's fields alone: its `ReplicaState`, without what a subclass of its `defineReplica` class adds. */
export type ReplicaFields<Entity> =
  Entity extends Replica<infer State>
    ? unknown extends State
      ? ReplicaState<Entity>
      : Pick<Entity, keyof State & keyof Entity>
    : never;

function accessorsOf(schema: Schema): PropertyDescriptorMap {
  const accessors: PropertyDescriptorMap = {};
  for (const member of schema.allMembers) {
    const { name } = member;
    demand(!(name in Replica.prototype), `A field cannot be called "${name}", which every replica has.`);
    const number = schema.numbers.indexOf(member) + 1;
    const object = schema.objects.indexOf(member);
    accessors[name] =
      number === 0
        ? {
            enumerable: true,
            get(this: Replica): unknown {
              return entityOf(this).objects[object];
            },
            set(this: Replica, value: unknown): void {
              const { objects, links, world, hasAuthority } = entityOf(this).writing(name);
              // Received states are written in place, which must not reach the game's object or another field.
              objects[object] = world && !hasAuthority ? member.field.copy(value) : value;
              links?.[object]?.onAssign();
            },
          }
        : {
            enumerable: true,
            get(this: Replica): number {
              return entityOf(this).numbers[number];
            },
            set(this: Replica, value: number): void {
              entityOf(this).writing(name).numbers[number] = typeof value === 'number' ? value : Number.NaN;
            },
          };
  }
  return accessors;
}

/**
 * Makes a `Replica` class whose fields replicate by themselves. Extend it to add methods or to override any hook, and
 * list it (or the subclass) in the `replicas` of every peer.
 */
export function defineReplica<F extends Fields>(
  typeName: string,
  fields: F,
  rules: ReplicaRules<Replica & StateOf<F>> = {},
): ReplicaType<StateOf<F>> {
  demand(typeName && typeof typeName === 'string', 'A replica type needs a name.');
  const fullRules = completeRules(rules as ReplicaRules);
  const schema = makeSchema(fields, fullRules.authority === 'host');
  const accessors = accessorsOf(schema);
  class Defined extends Replica {
    constructor() {
      super();
      // On the instance, so that spreading an entity or turning it into JSON gives its fields.
      Object.defineProperties(this, accessors);
    }

    [Symbol.for('nodejs.util.inspect.custom')](): object {
      return { networkId: this.networkId, owner: this.owner, ...(this as object) };
    }
  }
  Object.defineProperty(Defined, 'name', { value: typeName });
  return Object.assign(Defined, { typeName, fields, rules: fullRules, $schema: schema }) as unknown as ReplicaType<
    StateOf<F>
  >;
}
