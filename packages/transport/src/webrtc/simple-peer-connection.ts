import {
  type ChannelId,
  type Connection,
  type ConnectionConfig,
  type ConnectionListener,
  type Connector,
  DATAGRAMS,
  HEAVY,
  type Negotiation,
  ORDERED,
} from './connection.ts';

/** The public members of simple-peer that we use. */
interface SimplePeer {
  signal(message: Negotiation): void;
  on(event: 'signal', listener: (message: Negotiation) => void): void;
  on(event: 'close' | 'error' | 'data' | 'iceStateChange', listener: (state?: string) => void): void;
  destroy(): void;
}
type SimplePeerClass = new (options: object) => SimplePeer;

/**
 * A datagram of more than `HEAVY_BYTES` goes on the heavy channel, and so do the next few. Giving a lost one up often
 * takes Chromium's SCTP past its timeout, after which large ones leave only one a round trip. Resending it rarely does.
 */
const HEAVY_BYTES = 560;
const HEAVY_RUN_DATAGRAMS = 8;

/** Whether either end of the selected candidate pair is a TURN server. */
function usesTurn(stats: RTCStatsReport): boolean {
  let pair: RTCIceCandidatePairStats | undefined;
  stats.forEach((report) => {
    // Firefox marks the pair itself; the others name it in the transport's report.
    if (report.selected) pair = report;
    pair ??= stats.get(report.selectedCandidatePairId);
  });
  return [pair?.localCandidateId, pair?.remoteCandidateId].some((id) => id && stats.get(id)?.candidateType === 'relay');
}

function connect(
  Negotiator: SimplePeerClass,
  isOfferer: boolean,
  config: ConnectionConfig,
  listener: ConnectionListener,
): Connection {
  // Made here so that a refusal throws, and so that we hold the connection without reading a private field.
  const connection = new RTCPeerConnection(config);
  const peer = new Negotiator({
    // As initiator it would offer from a `setTimeout`, which a hidden tab delays by up to a second. We offer instead.
    initiator: false,
    config,
    channelConfig: { negotiated: true, id: 0 },
    // Unused with trickle ICE, but its timer would outlive `destroy`.
    iceCompleteTimeout: 1,
    wrtc: {
      RTCPeerConnection: new Proxy(RTCPeerConnection, { construct: () => connection }),
      RTCSessionDescription,
      RTCIceCandidate,
    },
  });
  const close = (): void => peer.destroy();

  const reportRoute = (): void => {
    if (Object.values(channels).some((channel) => channel.readyState !== 'open')) return;
    connection.sctp?.transport.iceTransport?.addEventListener('selectedcandidatepairchange', reportRoute);
    connection.getStats().then((stats) => listener.onRoute({ path: usesTurn(stats) ? 'turn' : 'direct' }), close);
  };
  const openChannel = (id: ChannelId, label: string, options?: RTCDataChannelInit): RTCDataChannel => {
    const channel = connection.createDataChannel(label, { negotiated: true, id, ...options });
    channel.binaryType = 'arraybuffer';
    channel.onopen = reportRoute;
    channel.onclose = close;
    channel.onbufferedamountlow = () => listener.onDrain(id);
    channel.onmessage = ({ data }) =>
      listener.onChannelMessage(id, typeof data === 'string' ? data : new Uint8Array(data));
    return channel;
  };
  const channels = {
    [DATAGRAMS]: openChannel(DATAGRAMS, 'datagrams', { ordered: false, maxRetransmits: 0 }),
    [ORDERED]: openChannel(ORDERED, 'ordered'),
    [HEAVY]: openChannel(DATAGRAMS, 'heavy', { ordered: false, maxRetransmits: 1, id: HEAVY }),
  };
  let heavyLeft = 0;
  const offer = (iceRestart: boolean): void => {
    connection
      .createOffer({ iceRestart })
      .then(async (description) => {
        await connection.setLocalDescription(description);
        listener.onNegotiation({ type: 'offer', sdp: description.sdp as string });
      })
      .catch(close);
  };

  peer.on('signal', listener.onNegotiation);
  peer.on('iceStateChange', (state) => state === 'disconnected' && listener.onInterrupted());
  peer.on('close', listener.onClose);
  peer.on('error', close);
  // Nothing belongs on simple-peer's own channel, and unread data would pile up.
  peer.on('data', close);
  if (isOfferer) offer(false);

  return {
    negotiate: (message) => {
      try {
        peer.signal(message);
      } catch {
        close();
      }
    },
    restartIce: () => offer(true),
    send: (id, data) => {
      try {
        if (id === DATAGRAMS) heavyLeft = data.length > HEAVY_BYTES ? HEAVY_RUN_DATAGRAMS : heavyLeft - 1;
        channels[id === DATAGRAMS && heavyLeft > 0 ? HEAVY : id].send(data as string);
      } catch {
        close();
      }
    },
    bufferedBytes: (id) => channels[id].bufferedAmount + (id === DATAGRAMS ? channels[HEAVY].bufferedAmount : 0),
    close,
  };
}

/**
 * Loads simple-peer. Its prebuilt bundle needs no Node polyfills, unlike its main entry. With `canRelay`, a page with
 * WebRTC turned off gets a connector that refuses every connection, so its links take the relay.
 */
export async function loadBrowserConnector(canRelay: boolean): Promise<Connector> {
  if (!(globalThis.RTCPeerConnection || (canRelay && globalThis.document))) throw new Error('no RTCPeerConnection');
  // @ts-expect-error The bundle has no types.
  const module = await import('simple-peer/simplepeer.min.js');
  // Loaded with no bundler, the bundle sets a global instead of exporting. Parcel gives the class as the module.
  const Negotiator: SimplePeerClass =
    module.default ?? (globalThis as { SimplePeer?: SimplePeerClass }).SimplePeer ?? module;
  return (...args) => connect(Negotiator, ...args);
}
