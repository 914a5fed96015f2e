import { isIP } from 'node:net';
import type { Transport } from '../../contract/transport.ts';
import { realClock } from '../../platform/real-clock.ts';
import type { Signaling } from '../../signaling/signaling.ts';
import { serverSignaling } from '../../signaling/websocket/server-signaling.ts';
import type { Connection, Connector } from '../../webrtc/connection.ts';
import { webRtcError } from '../../webrtc/errors.ts';
import { requireKnownOptions, requireOption, type WebRtcTransportOptions } from '../../webrtc/options.ts';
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
 * libdatachannel binds a shared port only while it has a connection, so an idle one keeps the port from other
 * processes until `signal` aborts. Its own `IceUdpMuxListener` could hold the port, but never lets go of it.
 */
function holdPort(connect: Connector, { port, host }: NodeWebRtcTransportOptions, signal: AbortSignal): void {
  if (signal.aborted || (!port && !host)) return;
  const ignore = (): void => {};
  let idle: Connection;
  try {
    idle = connect(
      true,
      { iceServers: [], iceTransportPolicy: 'all' },
      {
        onNegotiation: ignore,
        onRoute: ignore,
        onChannelMessage: ignore,
        onDrain: ignore,
        onInterrupted: ignore,
        onClose: ignore,
      },
    );
  } catch (cause) {
    const what = `${port ? `UDP port ${port}` : 'a UDP port'}${host ? ` on ${host}` : ''}`;
    const advice = 'Pick a free port and a local address; an address outside a NAT goes in publicAddress.';
    throw webRtcError('address-in-use', `Cannot bind ${what}. ${advice}`, cause);
  }
  // With no port to keep, it has only shown that the address is this machine's.
  if (port) signal.addEventListener('abort', () => idle.close());
  else idle.close();
}

async function loadConnector(options: NodeWebRtcTransportOptions): Promise<Connector> {
  const { port = 0, host, publicAddress } = options;
  const native = await loadNativeModule();
  native.setSctpSettings({ sendBufferSize: SEND_BUFFER_BYTES });
  return (isOfferer, { iceServers }, listener) => {
    const connection = new native.PeerConnection('rallynet', {
      iceServers: nativeIceServers(iceServers, !!port),
      bindAddress: host,
      maxMessageSize: MAX_MESSAGE_BYTES,
      ...(port ? { enableIceUdpMux: true, portRangeBegin: port, portRangeEnd: port } : {}),
    });
    return new NativeConnection(connection, isOfferer, listener, publicAddress);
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
  requireKnownOptions(options, 'port', 'host', 'publicAddress');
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
      const connect = await loadConnector(options);
      return {
        join(request) {
          holdPort(connect, options, request.signal);
          return chosen.join({ ...request, WebSocket });
        },
      };
    },
  });
}
