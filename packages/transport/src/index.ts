export type { Clock, Timer } from './contract/clock.ts';
export type { Link, LinkListener, LinkPath, Pipe } from './contract/link.ts';
export type { Member, Roster, RosterListener } from './contract/roster.ts';
export type { Transport, TransportListener } from './contract/transport.ts';
export type {
  IceServer,
  Signaling,
  SignalingListener,
  SignalingRequest,
  SignalingSession,
} from './signaling/signaling.ts';
export { webRtcTransport } from './webrtc/browser-transport.ts';
export type { WebRtcErrorCode } from './webrtc/errors.ts';
export type { WebRtcTransportOptions } from './webrtc/options.ts';
