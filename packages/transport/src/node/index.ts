export type { UdpErrorCode } from './udp/errors.ts';
export { type UdpTransportOptions, udpTransport } from './udp/udp-transport.ts';
export { type NodeWebRtcTransportOptions, nodeWebRtcTransport } from './webrtc/node-webrtc-transport.ts';
