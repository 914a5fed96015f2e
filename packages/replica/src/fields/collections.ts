import { demand } from '../errors.ts';
import { type Packed, refuse, scope, store } from './cells.ts';
import { demandField, type Field, type FieldOptions, makeField } from './field.ts';
import { listCodec, type Row } from './list-codec.ts';
import { clampLength, type LengthOption, maxLengthOf, string } from './strings.ts';
import { struct, withGaps } from './structs.ts';

/** Makes a function that quantises `count` items into the list at `blobs[at]`. It allocates only for changes. */
function listCapturer<T>(
  item: Field<T>,
): (blobs: Packed[], at: number, count: number, next: (index: number) => T) => boolean {
  const scratch = item.row.slice();
  return (blobs, at, count, next) => {
    const previous = blobs[at] as readonly Row[];
    let rows = count === previous.length ? undefined : previous.slice(0, count);
    for (let index = 0; index < count; index++) {
      const old = previous[index] ?? item.row;
      for (let cell = 0; cell < old.length; cell++) scratch[cell] = old[cell];
      const changed = item.capture(next(index), scratch as number[], 0, scratch, item.lanes.length);
      if (changed) rows ??= previous.slice();
      if (rows) rows[index] = changed ? scratch.slice() : old;
    }
    return store(blobs, at, rows ?? previous);
  };
}

/** An array. Change it in place, or replace it: only the items that differ are sent. */
export function array<T>(item: Field<T>, options: LengthOption & FieldOptions<T[]> = {}): Field<T[]> {
  demandField("An array's item", item, true);
  const maxLength = maxLengthOf(options);
  const capture = listCapturer(item);
  return makeField<T[]>(
    {
      kind: 'array',
      item,
      Links: item.Links,
      blobs: [listCodec(item, maxLength)],
      row: [[]],
      capture: (value, _lanes, _lane, blobs, at) =>
        Array.isArray(value)
          ? capture(blobs, at, clampLength(value.length, maxLength), (index) => value[index])
          : refuse(),
      restore(_lanes, _lane, blobs, at, into): T[] {
        const rows = blobs[at] as readonly Row[];
        const value = Array.isArray(into) ? into : [];
        rows.forEach((row, index) => {
          value[index] = item.restore(row as number[], 0, row, item.lanes.length, value[index]);
        });
        value.length = rows.length;
        return value;
      },
      copy: (value) =>
        Array.isArray(value)
          ? withGaps(
              item.Links,
              value,
              value.map((each) => item.copy(each)),
            )
          : value,
    },
    [item.signature, maxLength],
    options,
  );
}

/** A `Map`, in order, whose keys are strings unless `key` is an int or enum field. Only changed entries are sent. */
export function map<T, Key extends string | number = string>(
  item: Field<T>,
  options: { key?: Field<Key> } & LengthOption & FieldOptions<Map<Key, T>> = {},
): Field<Map<Key, T>> {
  const maxLength = maxLengthOf(options, 'key');
  const { key = string() as Field<Key> } = options;
  demand(['string', 'int', 'enum'].includes(key?.kind), "A map's key must be a string, int or enum field.");
  const entry = struct({ key, item });
  const capture = listCapturer(entry);
  const pair = entry.create();
  const lanes = entry.lanes.length;
  const keyOf = (row: Row): Key => key.restore(row as number[], 0, row, lanes);
  const keyRow = entry.row.slice();
  /** A key that arrived rounded or cut short could take another's place, so its entry is left out. */
  const isExact = (name: Key): boolean => {
    key.capture(name, keyRow as number[], 0, keyRow, lanes);
    if (keyOf(keyRow) === name) return true;
    scope.problem ??= 'value-clamped';
    return false;
  };
  const withExactKeys = (value: Map<Key, T>): Map<Key, T> => {
    for (const name of value.keys()) if (!isExact(name)) return new Map([...value].filter(([each]) => isExact(each)));
    return value;
  };
  const captureEntries = (value: Map<Key, T>, blobs: Packed[], at: number): boolean => {
    const entries = value.entries();
    return capture(blobs, at, clampLength(value.size, maxLength), () => {
      [pair.key, pair.item] = entries.next().value as [Key, T];
      return pair;
    });
  };
  return makeField<Map<Key, T>>(
    {
      kind: 'map',
      key,
      item,
      Links: item.Links,
      blobs: [listCodec(entry, maxLength)],
      row: [[]],
      capture(value, _lanes, _lane, blobs, at): boolean {
        if (!(value instanceof Map)) return refuse();
        const previous = blobs[at] as readonly Row[];
        const sendable = withExactKeys(value);
        const changed = captureEntries(sendable, blobs, at);
        if (changed && scope.problem) {
          // A bad item has kept the last value in its position, which may have been another key's.
          const lastRows = new Map(previous.map((row) => [keyOf(row), row]));
          blobs[at] = (blobs[at] as readonly Row[]).map((row) => lastRows.get(keyOf(row)) ?? entry.row);
          captureEntries(sendable, blobs, at);
        }
        return changed;
      },
      restore(_lanes, _lane, blobs, at, into): Map<Key, T> {
        const value = into instanceof Map ? into : new Map<Key, T>();
        const old = new Map(value);
        value.clear();
        for (const row of blobs[at] as readonly Row[]) {
          const name = keyOf(row);
          value.set(
            name,
            item.restore(row as number[], key.lanes.length, row, lanes + key.blobs.length, old.get(name)),
          );
        }
        return value;
      },
      copy: (value) =>
        value instanceof Map
          ? withGaps(item.Links, value, new Map([...value].map(([name, each]) => [name, item.copy(each)])))
          : value,
    },
    [key.signature, item.signature, maxLength],
    options,
  );
}
