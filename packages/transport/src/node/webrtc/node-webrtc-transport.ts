import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIP, isIPv6 } from 'node:net';
import type { Transport } from '../../contract/transport.ts';
import { realClock } from '../../platform/real-clock.ts';
import type { Signaling } from '../../signaling/signaling.ts';
import { serverSignaling } from '../../signaling/websocket/server-signaling.ts';
import type { Connector } from '../../webrtc/connection.ts';
import { webRtcError } from '../../webrtc/errors.ts';
import { requireOption, type WebRtcTransportOptions } from '../../webrtc/options.ts';
import { WebRtcTransport } from '../../webrtc/webrtc-transport.ts';
import { nativeIceServers } from './ice-addresses.ts';
import { NativeConnection } from './native-connection.ts';

/**
 * What SCTP may hold per connection, in flight or waiting. `bufferedAmount` counts only what does not fit, so the
 * default of 1 MiB would hide many seconds of queue on a congested path. It also caps what a round trip carries.
 */
const SEND_BUFFER_BYTES = 131_072;
/** Twice our largest message. libdatachannel enlarges the send buffer to fit it, and its default is 256 KiB. */
const MAX_MESSAGE_BYTES = 32_768;

/** Options for `nodeWebRtcTransport`. There is no `iceTransportPolicy`, since libdatachannel does not enforce it. */
export interface NodeWebRtcTransportOptions extends Omit<WebRtcTransportOptions, 'iceTransportPolicy'> {
  /** A signaling server's URL, or a `Signaling`. */
  signaling: string | Signaling;
  /** The one UDP port for every link, which the rooms of one process can share. Unless set, each link takes its own. */
  port?: number;
  /** The local IP address to bind. All of them unless set. */
  host?: string;
  /** The IP address at which players reach `port`, on a machine behind a one-to-one NAT or in a container. */
  publicAddress?: string;
}

/** A port is checked once, because the transports of one process share it. */
const portChecks = /* @__PURE__ */ new Map<number, Promise<void>>();

type NativeModule = typeof import('node-datachannel');

async function loadNativeModule(): Promise<NativeModule> {
  try {
    return await import('node-datachannel');
  } catch (cause) {
    const message = 'WebRTC in Node needs the optional package node-datachannel. Run `npm install node-datachannel`.';
    throw webRtcError('webrtc-unavailable', message, cause);
  }
}

/**
 * libdatachannel binds a shared port only while it has a connection, so a clash would show when the first player
 * dials. This finds it at start-up. Its own `IceUdpMuxListener` could hold the port, but never lets go of it.
 */
async function checkPort(port: number, host: string | undefined): Promise<void> {
  const socket = createSocket(host && isIPv6(host) ? 'udp6' : 'udp4');
  try {
    await once(socket.bind(port, host), 'listening');
  } catch (cause) {
    portChecks.delete(port);
    const message = `Cannot bind UDP port ${port}${host ? ` on ${host}` : ''}. Pick a free port and a local address.`;
    throw webRtcError('address-in-use', message, cause);
  } finally {
    await once(socket.close(), 'close');
  }
}

async function loadConnector(options: NodeWebRtcTransportOptions): Promise<Connector> {
  const { port = 0, host, publicAddress } = options;
  const native = await loadNativeModule();
  native.setSctpSettings({ sendBufferSize: SEND_BUFFER_BYTES });
  if (port && !portChecks.has(port)) portChecks.set(port, checkPort(port, host));
  await portChecks.get(port);
  return (isOfferer, { iceServers }, listener) => {
    const connection = new native.PeerConnection('rallynet', {
      iceServers: nativeIceServers(iceServers, !!port),
      bindAddress: host,
      disableAutoNegotiation: true,
      maxMessageSize: MAX_MESSAGE_BYTES,
      ...(port ? { enableIceUdpMux: true, portRangeBegin: port, portRangeEnd: port } : {}),
    });
    try {
      return new NativeConnection(connection, isOfferer, listener, publicAddress);
    } catch (error) {
      // An unclosed connection keeps the process alive.
      connection.close();
      throw error;
    }
  };
}

/**
 * A transport over WebRTC data channels for a Node process, such as a dedicated server:
 * `joinRoom(name, { replicas, transport: nodeWebRtcTransport({ signaling, port }), host: 'always' })`.
 */
export function nodeWebRtcTransport(options: NodeWebRtcTransportOptions): Transport {
  requireOption(!!options?.signaling, 'signaling', "a signaling server's URL or a Signaling");
  const { signaling, port = 0, host, publicAddress } = options;
  requireOption(Number.isInteger(port) && port >= 0 && port <= 65_535, 'port', 'a whole number from 0 to 65535');
  requireOption(!('iceTransportPolicy' in options), 'iceTransportPolicy', 'left out in Node');
  for (const [name, address] of Object.entries({ host, publicAddress })) {
    requireOption(address === undefined || isIP(address) !== 0, name, 'an IP address');
  }
  return new WebRtcTransport(options, {
    clock: realClock,
    // Even a small send buffer hides too long a queue for a game, so the peer watches the delay itself.
    pacesItself: false,
    loadConnector: () => loadConnector(options),
    loadSignaling: async () => {
      const { WebSocket } = await import('ws');
      const chosen = typeof signaling === 'string' ? serverSignaling(signaling, { WebSocket }) : signaling;
      return { join: (request) => chosen.join({ ...request, WebSocket }) };
    },
  });
}
