import { defineReplica, f64, field, type ReplicaFields, struct } from 'rallynet';
import { expectTypeOf } from 'vitest';

const Player = defineReplica('Player', { name: field.string() });
type Player = InstanceType<typeof Player>;

const Thing = defineReplica('Thing', {
  count: field.int(),
  isOn: field.boolean(),
  mode: field.enum(['idle', 'run'], { default: 'run' }),
  nested: field.struct({ tags: field.array(field.string()) }),
  slots: field.map(field.vector2(), { key: field.int() }),
  exact: field.of(struct({ value: f64 }), { default: { value: 1 } }),
  holder: field.ref(() => Player),
});
declare const thing: ReplicaFields<InstanceType<typeof Thing>>;

expectTypeOf(thing.count).toEqualTypeOf<number>();
expectTypeOf(thing.isOn).toEqualTypeOf<boolean>();
expectTypeOf(thing.mode).toEqualTypeOf<'idle' | 'run'>();
expectTypeOf(thing.nested.tags).toEqualTypeOf<string[]>();
expectTypeOf(thing.slots).toEqualTypeOf<Map<number, { x: number; y: number }>>();
expectTypeOf(thing.exact).toEqualTypeOf<{ value: number }>();
expectTypeOf(thing.holder).toEqualTypeOf<Player | null>();

defineReplica('Ranked', { rank: field.int() }, { priority: (entity) => entity.rank });

// @ts-expect-error: a range needs a step
field.float({ min: 0, max: 1 });
// @ts-expect-error: not one of its values
field.enum(['idle', 'run'], { default: 'fly' });
// @ts-expect-error: it takes a function that returns the type
field.ref(Player);
// @ts-expect-error: not a field
defineReplica('Bad', { x: field.int });
// @ts-expect-error: a misspelt rule
defineReplica('Bad', {}, { onOwnerLeft: 'keep' });
// @ts-expect-error: neither a grid nor a function
defineReplica('Bad', {}, { interest: null });
