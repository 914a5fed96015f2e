import { Packr } from 'msgpackr';
import { BitStream, bool, enumeration, f32, type Infer, struct, u8, u16, utf8, varUint } from 'rallynet/bitstream';
import { interleave } from '../harness/measure.ts';
import type { Report } from '../harness/suite.ts';
import { seeded, TAU } from '../workloads/workload.ts';

const STATE_COUNT = 5000;
const STANCES = ['idle', 'walk', 'run', 'jump'] as const;

// Nothing is quantised, so both libraries carry the same information.
const vector3 = struct({ x: f32, y: f32, z: f32 });
const playerState = struct({
  id: varUint,
  name: utf8,
  position: vector3,
  velocity: vector3,
  yaw: f32,
  health: u8,
  ammo: u16,
  stance: enumeration(STANCES),
  firing: bool,
});
type PlayerState = Infer<typeof playerState>;

function makeStates(): PlayerState[] {
  const random = seeded(2);
  const upTo = (limit: number): number => Math.floor(random() * limit);
  const around = (reach: number): number => Math.fround((random() * 2 - 1) * reach);
  return Array.from({ length: STATE_COUNT }, (_, id) => ({
    id,
    name: `player${upTo(1000)}`,
    position: { x: around(500), y: around(50), z: around(500) },
    velocity: { x: around(8), y: around(8), z: around(8) },
    yaw: Math.fround(random() * TAU),
    health: upTo(101),
    ammo: upTo(300),
    stance: STANCES[upTo(4)],
    firing: random() < 0.2,
  }));
}

/** Packs each state into a message of its own and unpacks it, beside msgpackr with shared records and 32-bit floats. */
export async function measurePlayerState(report: Report): Promise<void> {
  const states = makeStates();
  const ALWAYS_FLOAT32 = 1;
  const packr = new Packr({ useRecords: true, structures: [], useFloat32: ALWAYS_FLOAT32 });
  const writer = new BitStream();
  const reader = new BitStream();
  const pack = (state: PlayerState): Uint8Array => {
    writer.reset();
    writer.write(playerState, state);
    return writer.getData();
  };
  const unpack = (message: Uint8Array): PlayerState => {
    reader.setData(message);
    return reader.read(playerState);
  };

  let ourBytes = 0;
  let theirBytes = 0;
  for (const state of states) {
    const ours = pack(state);
    const theirs = packr.pack(state);
    ourBytes += ours.length;
    theirBytes += theirs.length;
    const expected = JSON.stringify(state);
    if (JSON.stringify(unpack(ours)) !== expected || JSON.stringify(packr.unpack(theirs)) !== expected) {
      throw new Error(`A library changed ${expected}`);
    }
  }

  const received: PlayerState[] = [];
  const ms = await interleave(
    {
      ours: () => {
        for (const state of states) received[0] = unpack(pack(state));
      },
      theirs: () => {
        for (const state of states) received[0] = packr.unpack(packr.pack(state));
      },
    },
    { rounds: 61, warmups: 20 },
  );
  const row = { peer: 'msgpackr', atLeast: 1 };
  const toNs = 1e6 / STATE_COUNT;
  report.compare({
    ...row,
    name: 'player state, write plus read',
    unit: 'ns',
    ours: ms.ours * toNs,
    theirs: ms.theirs * toNs,
  });
  report.compare({
    ...row,
    name: 'player state, size',
    unit: 'B',
    ours: ourBytes / STATE_COUNT,
    theirs: theirBytes / STATE_COUNT,
  });
}
