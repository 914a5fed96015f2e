import { type BitStream, u8, utf8 } from '@rallynet/bitstream';
import {
  type DeserializeParameters,
  Replica,
  ReplicaConnection,
  type SerializationResult,
  type SerializeParameters,
} from '../index.ts';
import { copyOf, type Options, type Party } from './party.ts';

/** A hand-written replica with a byte on each of its first channels. */
export class Soldier extends Replica {
  name = '';
  values = [0, 0];

  override writeAllocationId(stream: BitStream) {
    stream.write(utf8, 'Soldier');
  }

  override serializeConstruction(stream: BitStream) {
    stream.write(utf8, this.name);
  }

  override deserializeConstruction(stream: BitStream) {
    this.name = stream.read(utf8);
    return true;
  }

  override serialize({ channels }: SerializeParameters): SerializationResult {
    for (const [index, value] of this.values.entries()) channels[index].write(u8, value);
    return 'broadcast-identically';
  }

  override deserialize({ channels }: DeserializeParameters) {
    for (const [index, channel] of channels.entries()) if (channel) this.values[index] = channel.read(u8);
  }
}

/** A soldier's first value, as each member has it. */
export const firstValues = (party: Party, soldier: Soldier) =>
  party.members.map((member) => copyOf(member, soldier).values[0]);

/** Options under which connections are of class `Connection`, and allocate `Type`. */
export function allocating(Type: new () => Replica, Connection = ReplicaConnection): Options {
  class Allocating extends Connection {
    override allocReplica(allocationId: BitStream) {
      return allocationId.read(utf8) === 'Soldier' ? new Type() : undefined;
    }
  }
  return { allocConnection: (address, manager) => new Allocating(address, manager) };
}

/** A subclass of `Base` that logs each call of the hooks that `pattern` matches. */
export function traced<Class extends new (...args: never[]) => object>(
  Base: Class,
  pattern: RegExp,
  log: string[],
): Class {
  const Traced = class extends (Base as new (...args: unknown[]) => object) {};
  for (const name of [Replica, ReplicaConnection].flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))) {
    if (!pattern.test(name) || !(name in Base.prototype)) continue;
    Object.defineProperty(Traced.prototype, name, {
      value(this: object, ...args: unknown[]) {
        log.push(name);
        return Base.prototype[name].apply(this, args);
      },
    });
  }
  return Traced as unknown as Class;
}
