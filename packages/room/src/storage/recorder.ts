import { BitStream, varUint } from '@rallynet/bitstream';
import { checkNumber } from '@rallynet/bitstream/internal';
import type { Replica } from '@rallynet/replica';
import { teleportsOf } from '@rallynet/replica/internal';
import { checkRoom, roomError } from '../errors.ts';
import type { Room } from '../room.ts';
import { captureFrame, writeCatalogue } from './catalogue.ts';
import { type FileKind, seal } from './envelope.ts';
import { type Frame, writeFrame } from './frame.ts';

export const RECORDING: FileKind = { name: 'recording', magic: 'RLYR', version: 1 };

/** The most that a recording holds, and its default limit. */
const MAX_RECORDING_BYTES = 2 ** 27;

/** The options of `record`. */
export interface RecordOptions {
  /** The recording ends here, with a `recording-full` error, and keeps what it has. The default is 128 MiB. */
  maxBytes?: number;
}

/** A recording in progress. `record` makes one. */
export interface Recorder {
  /** Ends the recording, and returns it for `openReplay`. It works after the room has been left, too. */
  stop(): Uint8Array<ArrayBuffer>;
}

/** Records the match as this member sees it, one frame a tick. The host sees all of it. */
export function record(room: Room, options: RecordOptions = {}): Recorder {
  checkRoom(room);
  const { maxBytes = MAX_RECORDING_BYTES } = options ?? {};
  checkNumber('maxBytes', maxBytes, 1, MAX_RECORDING_BYTES);
  const { replicas, $smoother: smoother } = room;
  const stream = new BitStream();
  const catalogue = writeCatalogue(stream, replicas.replicas);
  let previous: Frame = new Map();
  let previousMs = Math.round(replicas.$timeMs);

  // Others' entities are taken smoothed, or the replay would show the network's jitter.
  const look = (entity: Replica): { state: object; teleports: number } => {
    const state = entity.hasAuthority ? entity : smoother.view(entity);
    const track = entity.hasAuthority ? undefined : smoother.timelines.tracks.get(entity);
    return { state, teleports: track?.readTeleports ?? teleportsOf(entity) };
  };
  const addFrame = (): void => {
    const nowMs = Math.round(replicas.$timeMs);
    // Taken first, since a throw after half a frame would spoil all that follow.
    const frame = captureFrame(catalogue, replicas.all(), look);
    stream.write(varUint, nowMs - previousMs);
    previous = writeFrame(stream, catalogue.shapes, frame, previous);
    previousMs = nowMs;
    stream.alignWriteToByteBoundary();
  };
  const onTicked = (): void => {
    const endBits = stream.getWriteOffset();
    addFrame();
    if (stream.getNumberOfBytesUsed() <= maxBytes) return;
    stream.setWriteOffset(endBits);
    room.$feed.off('ticked', onTicked);
    room.$report(roomError('recording-full', `The recording reached ${maxBytes} bytes. Stop it and start another.`));
  };

  addFrame();
  room.$feed.on('ticked', onTicked);
  return {
    stop(): Uint8Array<ArrayBuffer> {
      room.$feed.off('ticked', onTicked);
      return seal(RECORDING, stream.getData());
    },
  };
}
