import type { BlobCodec, Packed } from '../fields/cells.ts';
import type { Field, Fields } from '../fields/field.ts';
import type { Lane } from '../fields/lane.ts';
import { joinCells, layOut, type Member } from '../fields/structs.ts';
import { LANES, type State } from '../snapshot/state.ts';

/** How the fields of one type are laid out in a state, and in an entity's own storage. */
export interface Schema {
  readonly members: readonly Member[];
  /** Plain numbers, which an entity keeps unboxed, in this order. */
  readonly numbers: readonly Member[];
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
  readonly hasReferences: boolean;
}

export function holdsReference(field: Field): boolean {
  return field.kind === 'ref' || (field.item ? [field.item] : Object.values(field.fields ?? {})).some(holdsReference);
}

export function makeSchema(fields: Fields, hasInputs: boolean): Schema {
  const members = layOut(fields, false);
  const { lanes, blobs, row } = joinCells(members);
  const data = new Int32Array(LANES + lanes.length);
  data.set(row.slice(0, lanes.length) as number[], LANES);
  const numbers = members.filter(({ field }) => ['float', 'int', 'angle'].includes(field.kind) && !field.once);
  const open = members.filter(({ field }) => !field.ownerOnly);
  return {
    members,
    numbers,
    objects: members.filter((member) => !numbers.includes(member)),
    open,
    fixed: open.filter(({ field }) => field.once),
    lanes,
    blobs,
    initial: { data, blobs: row.slice(lanes.length) },
    scratch: row.slice(lanes.length),
    isSplit: hasInputs || open.length < members.length,
    hasReferences: Object.values(fields).some(holdsReference),
  };
}
