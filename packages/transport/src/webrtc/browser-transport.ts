import { RallynetError } from '@rallynet/bitstream';
import type { Transport } from '../contract/transport.ts';
import { realClock } from '../platform/real-clock.ts';
import { broadcastSignaling } from '../signaling/broadcast/broadcast-signaling.ts';
import { webRtcError } from './errors.ts';
import { requireKnownOptions, type WebRtcTransportOptions } from './options.ts';
import { loadBrowserConnector } from './simple-peer-connection.ts';
import { WebRtcTransport } from './webrtc-transport.ts';

function failToLoad(cause: unknown): never {
  throw webRtcError('webrtc-unavailable', `WebRTC did not load (${cause}). In Node, use nodeWebRtcTransport.`, cause);
}

/** A transport over WebRTC data channels, for browsers. It does nothing until a peer or a room opens it. */
export function webRtcTransport(options: WebRtcTransportOptions = {}): Transport {
  requireKnownOptions(options, 'iceTransportPolicy');
  const { signaling = broadcastSignaling } = options;
  return new WebRtcTransport(options, {
    clock: realClock,
    pacesItself: true,
    loadConnector: () =>
      loadBrowserConnector(signaling !== broadcastSignaling && options.relay !== false).catch(failToLoad),
    loadSignaling: async () => {
      if (typeof signaling !== 'string') return signaling;
      const { sessionsAt } = await import('../signaling/websocket/server-session.ts').catch(failToLoad);
      return sessionsAt(signaling, {}, RallynetError);
    },
  });
}
