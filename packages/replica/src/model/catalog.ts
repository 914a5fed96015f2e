import type { Model } from '../coding/coder.ts';
import { MODELLED_LANES } from '../coding/contexts.ts';
import { hashText } from '../coding/hash.ts';
import { freshModel } from '../coding/tables.ts';
import { demand } from '../errors.ts';
import { type LaneLink, linkLanes } from '../snapshot/lane-codec.ts';
import type { ReplicaType } from './define-replica.ts';
import type { Entity } from './entity.ts';
import { completeRules, type FullRules } from './rules.ts';
import { makeSchema, type Schema } from './schema.ts';

/** A type as one world knows it. */
export interface Kind {
  /** Absent for the one kind that stands for all hand-written replicas. */
  readonly Type: ReplicaType | undefined;
  readonly name: string;
  readonly schema: Schema;
  readonly fullRules: FullRules;
  /** Its number on the wire. */
  readonly index: number;
  /** How many lanes the kinds before it have. */
  readonly firstLane: number;
  readonly firstLink: LaneLink | undefined;
  readonly entities: Set<Entity>;
  bytesSent: number;
  bytesReceived: number;
}

/** One line of the listing: what it is about, such as "Player.x", and how that is defined. */
type Line = [subject: string, definition: string];

let bare: Schema | undefined;

/** The schema of a hand-written replica, which has no fields. */
export function bareSchema(): Schema {
  bare ??= makeSchema({}, false);
  return bare;
}

/** The types of one world, numbered by name so that the order in which they are listed does not matter. */
export class Catalog {
  readonly kinds: readonly Kind[];
  /** All that two peers must agree on: a line for each subject, with a tab before its definition. */
  readonly listing: string;
  readonly listingHash: number;
  /** Never changed. */
  readonly untaughtModel: Model;
  readonly #lines: Line[] = [];

  constructor(types: readonly ReplicaType[]) {
    // The cast keeps the check from narrowing a readonly array to `any[]`.
    demand(
      Array.isArray(types as unknown) && types.every((Type) => Type?.$schema),
      'replicas must list defineReplica classes.',
    );
    let laneCount = 0;
    this.kinds = [undefined, ...[...types].sort((a, b) => (a.typeName < b.typeName ? -1 : 1))].map(
      (Type, index, all) => {
        const { typeName: name = 'Replica', $schema: schema = bareSchema(), rules = completeRules({}) } = Type ?? {};
        if (Type) {
          demand(
            all.findIndex((other) => other?.typeName === name || other?.$schema === schema) === index,
            `"${name}" needs a name and a defineReplica of its own.`,
          );
          this.#lines.push(
            [name, `authority ${rules.authority}, onOwnerLeave ${rules.onOwnerLeave}`],
            ...schema.allMembers.map((member): Line => [`${name}.${member.name}`, member.field.signature]),
            [`${name}'s field order`, Object.keys(Type.fields).join()],
          );
        }
        const firstLane = laneCount;
        laneCount += schema.lanes.length;
        return {
          Type,
          name,
          schema,
          fullRules: rules,
          index,
          firstLane,
          firstLink: linkLanes(schema.lanes, firstLane),
          entities: new Set(),
          bytesSent: 0,
          bytesReceived: 0,
        };
      },
    );
    this.listing = this.#lines.map((line) => line.join('\t')).join('\n');
    this.listingHash = hashText(this.listing);
    this.untaughtModel = freshModel(Math.min(laneCount, MODELLED_LANES));
  }

  find(schema: Schema | undefined): Kind | undefined {
    return this.kinds.find((kind) => kind.schema === schema);
  }

  /** Names the first thing that a remote's listing defines differently. */
  compare(listing: string): string {
    const ours = new Map(this.#lines);
    const theirs = new Map(listing.split('\n').map((line) => line.split('\t') as Line));
    const differing = [...ours.keys(), ...theirs.keys()].filter((each) => each && ours.get(each) !== theirs.get(each));
    const subject = differing.find((each) => !each.endsWith(' order')) ?? differing[0];
    const text = `${subject} is ${ours.get(subject) ?? 'missing'} here, but ${theirs.get(subject) ?? 'missing'} there`;
    return text.slice(0, 1000);
  }
}
