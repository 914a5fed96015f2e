export { RallynetError } from '@rallynet/bitstream';
export type { CompressionLayer } from './compression/compression.ts';
export { huffmanCode } from './compression/huffman.ts';
export type { ConnectionStatistics } from './connection/statistics.ts';
export type { SimulatedConditions } from './connection/wire.ts';
export type { Priority, Reliability } from './delivery/modes.ts';
export type { PeerErrorCode } from './errors.ts';
export type {
  ConnectEvent,
  DisconnectEvent,
  DisconnectReason,
  DownloadProgressEvent,
  Packet,
  PeerEvents,
  ReceiptEvent,
} from './events.ts';
export type { CloseOptions, ConnectOptions, InitializeOptions } from './face/connecting-peer.ts';
export type { DeliveryOptions, SendOptions } from './messages/options.ts';
export { Peer } from './peer.ts';
export type { PeerPlugin } from './plugin.ts';
export { Router, type RouterOptions } from './routing/router.ts';
export type { RouterInbox, RouterInterface } from './routing/router-interface.ts';
export {
  defineRpc,
  type NetworkIdLookup,
  type Rpc,
  type RpcContext,
  type RpcOptions,
  type RpcOutcome,
  type RpcStatistics,
} from './rpc/definition.ts';
export { NetworkIdManager } from './rpc/network-id-manager.ts';
export { rawBits } from './rpc/raw-bits.ts';
export type { SecurityErrorCode } from './security/noise/errors.ts';
export { generateSecurityKeys, type SecurityKeys } from './security/noise/keys.ts';
export { type NoiseSecurityOptions, noiseSecurity } from './security/noise/noise-security.ts';
export type { SecureLink, Security } from './security/security.ts';
