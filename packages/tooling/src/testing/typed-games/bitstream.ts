import * as bits from 'rallynet/bitstream';
import { expectTypeOf } from 'vitest';

const stream = new bits.BitStream();
const player = bits.struct({
  id: bits.u64,
  title: bits.optional(bits.utf8),
  team: bits.enumeration(['red', 'blue']),
  bag: bits.map(bits.utf8, bits.array(bits.u8)),
});
const order = bits.union('kind', { move: bits.struct({ x: bits.u8 }), quit: bits.struct({}) });

expectTypeOf<bits.Infer<typeof player>>().toEqualTypeOf<{
  id: bigint;
  title?: string;
  team: 'red' | 'blue';
  bag: Map<string, number[]>;
}>();
expectTypeOf(stream.read(order)).toEqualTypeOf<{ kind: 'move'; x: number } | { kind: 'quit' }>();
expectTypeOf(stream.read(bits.typedArray(Float32Array))).toExtend<Float32Array>();
expectTypeOf(stream.readDelta(bits.f32, 1.5)).toEqualTypeOf<number>();
new Blob([stream.getData()]);

// @ts-expect-error: not a team
stream.write(player, { id: 1n, team: 'green', bag: new Map() });
// @ts-expect-error: a move needs x
stream.write(order, { kind: 'move' });
// @ts-expect-error: a 64-bit integer is a bigint
stream.write(bits.u64, 1);
// @ts-expect-error: the value does not widen the type
stream.write(bits.u8, 'one');
// @ts-expect-error: nor may it be missing
stream.write(bits.utf8, undefined);
// @ts-expect-error: nor does a delta's
stream.writeDelta(bits.enumeration(['red', 'blue']), 'green', 'red');
