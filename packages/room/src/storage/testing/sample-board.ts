import { defineReplica, field, record } from '../../index.ts';
import { dice, Party, seeds } from '../../testing/party.ts';

/** Large values that change a little at a time. `board-v1.bin` was written from it, so it must not change. */
export const Board = defineReplica('Board', {
  pixels: field.bytes({ maxLength: 65_536 }),
  lines: field.array(field.string()),
  scores: field.map(field.array(field.int())),
});

export type BoardState = Pick<InstanceType<typeof Board>, 'pixels' | 'lines' | 'scores'>;
export type Edit = (board: BoardState, roll: (limit: number) => number) => unknown;

export const copyBoard = ({ pixels, lines, scores }: BoardState) => structuredClone({ pixels, lines, scores });

export const line = (number: number) => `Line ${number} of a chat that goes on for some fifty letters`;

/** Records one edit a tick. `states` has the board at each frame. */
export async function recordBoard(first: Partial<BoardState>, ticks: number, edit: Edit) {
  const party = new Party({}, { replicas: [Board] });
  const room = await party.join('host');
  const board = room.spawn(Board, first);
  await party.network.run(new Promise((resolve) => room.once('tick', resolve)));
  const recorder = record(room);
  const states = [copyBoard(board)];
  const roll = dice(1);
  room.on('tick', () => {
    edit(board, roll);
    states.push(copyBoard(board));
  });
  await party.network.advance(ticks * 50 + 10);
  return { states, recording: recorder.stop() };
}

/** Overwrites, grows, shrinks and shifts each value at random. */
export function recordScribbles() {
  return recordBoard({ pixels: new Uint8Array(600), lines: seeds(9).map(String) }, 120, (board, roll) => {
    const { pixels, lines, scores } = board;
    const some = (limit: number) => seeds(roll(4)).map(() => roll(limit));
    if (roll(12) === 0) board.pixels = Uint8Array.from({ length: 128 * roll(7) }, (_, index) => pixels[index] ?? 0);
    for (const at of some(768)) board.pixels.fill(roll(256), at, at + roll(9));
    lines.splice(roll(lines.length + 1), roll(4), ...some(6).map(String));
    for (const key of some(12)) scores.set(`${key}`, [...(scores.get(`${key}`) ?? []).slice(-5), roll(99)]);
    scores.delete(`${roll(24)}`);
  });
}
