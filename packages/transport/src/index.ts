export type { Clock, Timer } from './contract/clock.ts';
export type { Link, LinkListener, LinkPath, Pipe } from './contract/link.ts';
export type { Member, Roster, RosterListener } from './contract/roster.ts';
export type { Transport, TransportListener } from './contract/transport.ts';
export type { RoomListing, RoomMetadata } from './protocol/messages.ts';
export type {
  IceServer,
  Signaling,
  SignalingListener,
  SignalingRequest,
  SignalingSession,
} from './signaling/signaling.ts';
export type { SignalingErrorCode } from './signaling/websocket/errors.ts';
export { listRooms } from './signaling/websocket/list-rooms.ts';
export type { ListRoomsOptions, ServerSignalingOptions } from './signaling/websocket/options.ts';
export { serverSignaling } from './signaling/websocket/server-signaling.ts';
export { webRtcTransport } from './webrtc/browser-transport.ts';
export type { WebRtcErrorCode } from './webrtc/errors.ts';
export type { WebRtcTransportOptions } from './webrtc/options.ts';
