import { BitStream, varUint } from '@rallynet/bitstream';
import { checkNumber, checkOptionNames } from '@rallynet/bitstream/internal';
import type { Replica } from '@rallynet/replica';
import { teleportsOf } from '@rallynet/replica/internal';
import { checkRoom, roomError } from '../errors.ts';
import type { Room } from '../room.ts';
import { captureFrame, type Look, type Memory, writeCatalogue } from './catalogue.ts';
import { type FileKind, seal } from './envelope.ts';
import { type Frame, TELEPORT_BITS, writeFrame } from './frame.ts';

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
  /** Ends the recording on the newest state, and returns it for `openReplay`. It works after `room.leave()` too. */
  stop(): Uint8Array<ArrayBuffer>;
}

/** Records the match as this member sees it, one frame a tick. The host sees all of it. */
export function record(room: Room, options: RecordOptions = {}): Recorder {
  checkRoom(room);
  checkOptionNames(options, ['maxBytes']);
  const { maxBytes = MAX_RECORDING_BYTES } = options;
  checkNumber('maxBytes', maxBytes, 1, MAX_RECORDING_BYTES);
  const { replicas, $smoother: smoother } = room;
  const stream = new BitStream();
  const catalogue = writeCatalogue(stream, replicas.replicas);
  let previous: Frame = new Map();
  /** Unset until the first frame, which a reader requires to be at 0 however the clock has moved. */
  let previousMs: number | undefined;
  let hasEnded = false;
  const memory: Memory = new WeakMap();
  /** Added to each entity's count of jumps, so that a replay does not glide to it from an earlier one with its id. */
  const extraJumps = new WeakMap<Replica, number>();

  // The host's word on a predicted entity is behind what has been recorded of it.
  const newest: Look = (entity) => ({
    state: (entity.hasAuthority ? undefined : smoother.overrides.get(entity)?.(true)) ?? entity,
    teleports: teleportsOf(entity),
  });
  // Others' entities are taken smoothed, or the replay would show the network's jitter.
  const seen: Look = (entity) => {
    if (entity.hasAuthority) return newest(entity);
    const state = smoother.viewOf(entity);
    return { state, teleports: smoother.timelines.tracks.get(entity)?.readTeleports ?? teleportsOf(entity) };
  };
  const addFrame = (look: Look): void => {
    const nowMs = Math.round(replicas.$timeMs);
    const withJumps: Look = (entity) => {
      const { state, teleports } = look(entity);
      let extra = extraJumps.get(entity);
      if (extra === undefined) {
        extra = (previous.get(entity.networkId)?.teleports ?? -1) + 1 - teleports;
        extraJumps.set(entity, extra);
      }
      return { state, teleports: (teleports + extra) & (2 ** TELEPORT_BITS - 1) };
    };
    // Taken first, since a throw after half a frame would spoil all that follow.
    const frame = captureFrame(catalogue, replicas.all(), withJumps, memory);
    stream.write(varUint, nowMs - (previousMs ?? nowMs));
    previous = writeFrame(stream, catalogue.shapes, frame, previous);
    previousMs = nowMs;
    stream.alignWriteToByteBoundary();
  };
  const stopListening = (): void => {
    hasEnded = true;
    room.$feed.off('ticked', onTicked).off('leaving', end);
  };
  const addIfItFits = (look: Look): void => {
    const endBits = stream.getWriteOffset();
    addFrame(look);
    if (stream.getNumberOfBytesUsed() <= maxBytes) return;
    stream.setWriteOffset(endBits);
    stopListening();
    room.$report(roomError('recording-full', `The recording reached ${maxBytes} bytes. Stop it and start another.`));
  };
  const onTicked = (): void => addIfItFits(seen);
  // A game stops on seeing the final score, which no tick has recorded yet, and which smoothing still holds back.
  const end = (): void => {
    if (hasEnded) return;
    stopListening();
    room.$guard(() => addIfItFits(newest));
  };

  addFrame(seen);
  room.$feed.on('ticked', onTicked).on('leaving', end);
  return {
    stop(): Uint8Array<ArrayBuffer> {
      end();
      return seal(RECORDING, stream.getData());
    },
  };
}
