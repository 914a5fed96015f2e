export {
  array,
  type BitType,
  bool,
  boundedUtf8,
  bytes,
  enumeration,
  f32,
  f64,
  type Infer,
  i32,
  optional,
  quantizedAngle,
  quantizedFloat,
  RallynetError,
  rangedInt,
  struct,
  u8,
  u16,
  u32,
  utf8,
  varInt,
  varUint,
} from '@rallynet/bitstream';
export { defineRpc, type Rpc, type RpcContext } from '@rallynet/peer';
export {
  defineReplica,
  EntityRpcs,
  field,
  interestGrid,
  type Replica,
  type ReplicaFields,
  type ReplicaState,
  type ReplicaType,
} from '@rallynet/replica';
export { listRooms, serverSignaling, webRtcTransport } from '@rallynet/transport';
export type { CallOptions } from './calls/room-calls.ts';
export type { RoomErrorCode } from './errors.ts';
export { joinRoom } from './join-room.ts';
export { compensateLag, type LagCompensation, type LagCompensationOptions } from './lag/lag-compensation.ts';
export type { RoomStatus } from './membership/membership.ts';
export type { RoomOptions } from './options.ts';
export { type Prediction, type PredictionEvents, type PredictionOptions, predict } from './prediction/prediction.ts';
export type { Room, RoomEvents } from './room.ts';
export type { EntityView } from './smoothing/view.ts';
export { type Recorder, type RecordOptions, record } from './storage/recorder.ts';
export { openReplay, type Replay, type ReplayEvents, type ReplayOptions } from './storage/replay.ts';
export { type LoadOptions, loadWorld, saveWorld } from './storage/save.ts';
