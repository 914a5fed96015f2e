import { demand } from '../errors.ts';
import type { BlobCodec, Packed } from '../fields/cells.ts';
import type { Fields } from '../fields/field.ts';
import type { Lane } from '../fields/lane.ts';
import { joinCells, layOut, type Member } from '../fields/structs.ts';
import { MAX_LANES } from '../limits.ts';
import { LANES, type State } from '../snapshot/state.ts';
import type { Links } from './links.ts';

/** A plain number's lane, its places in an entity's `numbers` and in a state, and the next such number. */
export interface NumberLink extends Pick<Lane, 'density' | 'bias' | 'limit'> {
  readonly member: Member;
  readonly lane: Lane;
  readonly index: number;
  readonly cell: number;
  readonly nextLink: NumberLink | undefined;
  /** Takes whole turns off an angle. Its bias adds many, so that a negative one needs no more than scaling either. */
  readonly mask: number;
}

/** How the fields of one type are laid out in a state, and in an entity's own storage. */
export interface Schema {
  readonly allMembers: readonly Member[];
  /** Plain numbers, which an entity keeps unboxed, in this order. */
  readonly numbers: readonly Member[];
  /** Their defaults, after a fraction that makes the engine keep every copy as unboxed floats. */
  readonly initialNumbers: readonly number[];
  /** The first of them, in a list that the loops of every tick walk faster than an array. */
  readonly firstNumber: NumberLink | undefined;
  /** All other fields, in the order in which an entity keeps them. */
  readonly objects: readonly Member[];
  /** The fields that everyone sees. */
  readonly open: readonly Member[];
  /** The open fields that never change. */
  readonly fixed: readonly Member[];
  readonly lanes: readonly Lane[];
  readonly blobs: readonly BlobCodec[];
  readonly initial: State;
  /** Where blobs are captured, so that an unchanged entity allocates nothing. */
  readonly scratch: Packed[];
  /** Whether the owner's view of a state differs from everyone else's. */
  readonly isSplit: boolean;
  /** Present if any field holds references. */
  readonly Links: typeof Links | undefined;
}

export function makeSchema(fields: Fields, hasInputs: boolean): Schema {
  const members = layOut(fields, false);
  const { lanes, blobs, row } = joinCells(members);
  demand(lanes.length <= MAX_LANES, `A type holds at most ${MAX_LANES} numbers. Keep the rest in an array field.`);
  // Pushed one at a time, so that the engine keeps it, and every copy, as packed integers.
  const data = [0, 0, 0, 0];
  for (let lane = 0; lane < lanes.length; lane++) data.push((row[lane] as number) | 0);
  const numbers = members.filter(({ field }) => ['float', 'int', 'angle'].includes(field.kind) && !field.once);
  const initialNumbers = [0.5];
  for (const { field } of numbers) initialNumbers.push(field.create() as number);
  const open = members.filter(({ field }) => !field.ownerOnly);
  return {
    allMembers: members,
    numbers,
    initialNumbers,
    firstNumber: numbers.reduceRight<NumberLink | undefined>((nextLink, member, index) => {
      const lane = lanes[member.lane];
      const { density, bias, limit, span } = lane;
      const turns = lane.scale === 'angle' ? 2 ** 29 : 0;
      return {
        member,
        lane,
        index: index + 1,
        cell: LANES + member.lane,
        nextLink,
        density,
        bias: bias + turns,
        limit: limit + 2 * turns,
        mask: turns ? span : -1,
      };
    }, undefined),
    objects: members.filter((member) => !numbers.includes(member)),
    open,
    fixed: open.filter(({ field }) => field.once),
    lanes,
    blobs,
    initial: { data, blobs: row.slice(lanes.length) },
    scratch: row.slice(lanes.length),
    isSplit: hasInputs || open.length < members.length,
    Links: members.find(({ field }) => field.Links)?.field.Links,
  };
}
