import type { DataChannel, DataChannelInitConfig, PeerConnection } from 'node-datachannel';
import {
  type ChannelId,
  type Connection,
  type ConnectionListener,
  DATAGRAMS,
  HEAVY,
  type Negotiation,
  ORDERED,
} from '../../webrtc/connection.ts';
import { formatAddress, hasIpAddress, publicCandidate, turnAddressOf } from './ice-addresses.ts';

/**
 * usrsctp gives up a lost datagram that is older than this without shrinking its window, and so leaves congestion to
 * the peer, as over UDP. Under `maxRetransmits: 0` each loss halves that window, and a queue hides behind it.
 */
const DATAGRAM_LIFE_MS = 30;

/**
 * A connection on node-datachannel's own API. Its W3C polyfill is passed over because it garbles TURN usernames,
 * throws on a channel error, and wraps every message in an event.
 *
 * It never calls `setLocalDescription`, which aborts the process on any failure, such as a socket that cannot be
 * bound. Making the first channel starts an offer, and taking an offer starts an answer; both of those merely throw.
 */
export class NativeConnection implements Connection {
  readonly #connection: PeerConnection;
  /** The answering end has none until the offer has come. */
  readonly #channels: Partial<Record<ChannelId | typeof HEAVY, DataChannel>> = {};
  readonly #listener: ConnectionListener;
  /** Candidates that overtook the remote's description. Unset once that has come. */
  #earlyCandidates: Negotiation[] | undefined = [];
  /**
   * Our candidates, until the remote's description has come. With them the remote could begin DTLS before we know its
   * fingerprint, which libdatachannel meets with a second's delay or a failed handshake.
   */
  #withheldCandidates: Negotiation[] | undefined = [];
  /** libdatachannel takes a TURN candidate for a plain one if its first packet came before the candidate did. */
  readonly #remoteTurnAddresses = new Set<string>();
  #closed = false;

  constructor(connection: PeerConnection, isOfferer: boolean, listener: ConnectionListener, publicAddress?: string) {
    this.#connection = connection;
    this.#listener = listener;
    let addressToAnnounce = publicAddress;
    const sendCandidate = (candidate: string, sdpMid: string): void => {
      const message: Negotiation = { type: 'candidate', candidate: { candidate, sdpMid } };
      if (this.#withheldCandidates) this.#withheldCandidates.push(message);
      else listener.onNegotiation(message);
    };
    connection.onLocalDescription((sdp, type) => listener.onNegotiation({ type: type as 'offer' | 'answer', sdp }));
    connection.onLocalCandidate((line, sdpMid) => {
      const candidate = line.replace(/^a=/, '');
      sendCandidate(candidate, sdpMid);
      if (!addressToAnnounce || !candidate.endsWith('typ host')) return;
      sendCandidate(publicCandidate(candidate, addressToAnnounce), sdpMid);
      addressToAnnounce = undefined;
    });
    connection.onStateChange((state) => {
      // Here `disconnected` is final, unlike in a browser.
      if (state === 'disconnected' || state === 'failed' || state === 'closed') this.#fail();
    });
    // Messages on a channel that nobody reads would pile up.
    connection.onDataChannel((channel) => {
      // Only a channel with this callback is ever freed.
      channel.onClosed(() => {});
      channel.close();
    });
    try {
      if (isOfferer) this.#openChannels();
    } catch (error) {
      // An unclosed connection keeps the process alive.
      this.close();
      throw error;
    }
  }

  negotiate(message: Negotiation): void {
    this.#attempt(() => {
      if (message.type !== 'candidate') {
        this.#connection.setRemoteDescription(message.sdp, message.type);
        if (!this.#channels[ORDERED]) this.#openChannels();
        this.#releaseCandidates();
        const early = this.#earlyCandidates ?? [];
        this.#earlyCandidates = undefined;
        for (const candidate of early) this.negotiate(candidate);
      } else if (this.#earlyCandidates) {
        this.#earlyCandidates.push(message);
      } else if (hasIpAddress(message.candidate.candidate)) {
        this.#connection.addRemoteCandidate(message.candidate.candidate, message.candidate.sdpMid);
        const turnAddress = turnAddressOf(message.candidate.candidate);
        if (!turnAddress) return;
        this.#remoteTurnAddresses.add(turnAddress);
        setImmediate(() => this.#reportRoute());
      }
    });
  }

  send(id: ChannelId, data: Uint8Array | string): void {
    const channel = this.#channels[id];
    this.#attempt(() => (typeof data === 'string' ? channel?.sendMessage(data) : channel?.sendMessageBinary(data)));
  }

  bufferedBytes(id: ChannelId): number {
    return this.#channels[id]?.bufferedAmount() ?? 0;
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    for (const channel of Object.values(this.#channels)) channel.close();
    this.#connection.close();
  }

  #releaseCandidates(): void {
    const withheld = this.#withheldCandidates ?? [];
    this.#withheldCandidates = undefined;
    // A listener is never called during a call to the connection.
    queueMicrotask(() => {
      for (const message of withheld) if (!this.#closed) this.#listener.onNegotiation(message);
    });
  }

  #openChannels(): void {
    const channels = this.#channels;
    channels[DATAGRAMS] = this.#openChannel(DATAGRAMS, 'datagrams', {
      unordered: true,
      maxPacketLifeTime: DATAGRAM_LIFE_MS,
    });
    channels[ORDERED] = this.#openChannel(ORDERED, 'ordered');
    // Only browsers send on it.
    channels[HEAVY] = this.#openChannel(DATAGRAMS, 'heavy', { unordered: true, maxRetransmits: 1, id: HEAVY });
  }

  #openChannel(id: ChannelId, label: string, options?: DataChannelInitConfig): DataChannel {
    const listener = this.#listener;
    const channel = this.#connection.createDataChannel(label, { negotiated: true, id, ...options });
    channel.onOpen(() => this.#reportRoute());
    channel.onClosed(() => this.#fail());
    channel.onBufferedAmountLow(() => listener.onDrain(id));
    channel.onMessage((data) => {
      if (typeof data === 'string') listener.onChannelMessage(id, data);
      // A plain view, since a Buffer's `slice` shares memory where a Uint8Array's copies.
      else if (ArrayBuffer.isView(data))
        listener.onChannelMessage(id, new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
      else listener.onChannelMessage(id, new Uint8Array(data));
    });
    return channel;
  }

  #reportRoute(): void {
    if (this.#closed || !Object.values(this.#channels).every((channel) => channel.isOpen())) return;
    const pair = this.#connection.getSelectedCandidatePair();
    const address = pair ? formatAddress(pair.remote.address, pair.remote.port) : undefined;
    const isRemoteOnTurn = !!address && this.#remoteTurnAddresses.has(address);
    this.#listener.onRoute({
      path: isRemoteOnTurn || pair?.local.type === 'relay' ? 'turn' : 'direct',
      // A TURN server's address is shared by its users, so a ban on it would hit them all.
      networkAddress: isRemoteOnTurn ? undefined : address,
    });
  }

  #attempt(action: () => void): void {
    try {
      if (!this.#closed) action();
    } catch {
      this.#fail();
    }
  }

  /** Waits a turn, because each native callback has its own queue: a close can overtake the last messages. */
  #fail(): void {
    setImmediate(() => this.#closed || this.#listener.onClose());
  }
}
