export type { ReplicaErrorCode } from './errors.ts';
export type { Field, FieldOptions, Fields, StateOf } from './fields/field.ts';
/** The kinds of field that `defineReplica` takes. */
export * as field from './fields/index.ts';
export { type InterestGrid, type InterestGridOptions, interestGrid } from './interest/interest-grid.ts';
export type { ReplicaManagerEvents } from './manager/events.ts';
export type { ReplicaManagerOptions, ReplicaStatistics } from './manager/options.ts';
export { ReplicaManager } from './manager/replica-manager.ts';
export { defineReplica, type ReplicaFields, type ReplicaState, type ReplicaType } from './model/define-replica.ts';
export type {
  ActionOnPopConnection,
  ChannelSendParameters,
  ConstructionMode,
  ConstructionState,
  DeserializeParameters,
  DestructionState,
  PeerToPeerMode,
  QuerySerializationResult,
  ReplicaRole,
  SendSerializeResult,
  SerializationResult,
  SerializeParameters,
} from './model/hook-types.ts';
export { Replica } from './model/replica.ts';
export { ReplicaConnection } from './model/replica-connection.ts';
export type { ReplicaRules } from './model/rules.ts';
export { type EntityCallOptions, EntityRpcs } from './rpc/entity-rpcs.ts';
