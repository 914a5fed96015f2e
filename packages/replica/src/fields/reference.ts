import { demand } from '../errors.ts';
import { Links } from '../model/links.ts';
import { Replica } from '../model/replica.ts';
import { Absent, refuse, scope, store } from './cells.ts';
import { checkFieldOptions, type Field, type FieldOptions, itself, makeField } from './field.ts';

/**
 * Another entity, or null. It reads as null wherever its target is absent, and fills in when the target arrives.
 * Given `type`, it also reads as null if the target is of another type.
 */
export function ref<T extends Replica = Replica>(
  type?: () => abstract new () => T,
  options: Omit<FieldOptions<T>, 'default'> = {},
): Field<T | null> {
  checkFieldOptions(options);
  demand(
    !type || (typeof type === 'function' && !(type.prototype instanceof Replica)),
    'Write field.ref(() => Type), with the arrow.',
  );
  const accepts = (target: object): boolean => !type || target instanceof Absent || target instanceof type();
  return makeField<T | null>(
    {
      kind: 'ref',
      blobs: [(coder, id) => (coder.raw(1, id ? 1 : 0) ? coder.raw(53, id as number) : 0)],
      row: [0],
      Links,
      accepts,
      capture(value: unknown, _lanes, _lane, blobs, at): boolean {
        if (value === null || value === undefined) return store(blobs, at, 0);
        if (!(value instanceof Replica || value instanceof Absent)) return refuse();
        if (value instanceof Replica && value.networkId > 0 && !value.isSpawned) scope.isDangling = true;
        scope.seen?.set(value.networkId, value);
        return store(blobs, at, value.networkId);
      },
      restore(_lanes, _lane, blobs, at): T | null {
        const target = blobs[at] ? scope.find(blobs[at] as number) : undefined;
        return target && accepts(target) ? (target as T) : null;
      },
      copy: itself,
    },
    '',
    options,
  );
}
