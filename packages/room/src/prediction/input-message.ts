import { array, type BitType, struct, u16, varUint } from '@rallynet/bitstream';
import { defineRpc, type Rpc } from '@rallynet/peer';

/** Consecutive inputs for one entity. A held key repeats, so equal inputs are sent once with a count. */
export interface InputMessage<Input> {
  networkId: number;
  first: number;
  runs: { count: number; input: Input }[];
}

/** Each message holds every unacknowledged input, so one that is lost needs no resending. */
export function defineInputRpc<Input>(
  typeName: string,
  input: BitType<Input>,
  capacity: number,
): Rpc<InputMessage<Input>, void> {
  const runs = array(struct({ count: varUint, input }) as BitType<{ count: number; input: Input }>, {
    maxLength: capacity,
  });
  return defineRpc(`rallynet/input/${typeName}`, {
    args: struct({ networkId: varUint, first: u16, runs }),
    reliability: 'unreliable',
  });
}

export function toRuns<Input>(type: BitType<Input>, inputs: readonly Input[]): InputMessage<Input>['runs'] {
  const runs: InputMessage<Input>['runs'] = [];
  for (const value of inputs) {
    const run = runs.at(-1);
    if (run && (type.equals ? type.equals(run.input, value) : run.input === value)) run.count++;
    else runs.push({ count: 1, input: value });
  }
  return runs;
}

/** Whatever the counts claim, no more than `capacity` inputs come out. */
export function fromRuns<Input>(runs: InputMessage<Input>['runs'], capacity: number): Input[] {
  const inputs: Input[] = [];
  for (const { count, input } of runs) {
    for (let left = Math.min(count, capacity - inputs.length); left > 0; left--) inputs.push(input);
  }
  return inputs;
}
