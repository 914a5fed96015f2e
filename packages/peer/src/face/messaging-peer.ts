import type { BitStream } from '@rallynet/bitstream';
import { checkInteger } from '@rallynet/bitstream/internal';
import type { CompressionLayer } from '../compression/compression.ts';
import { MAX_STATIC_DATA_BYTES } from '../core.ts';
import { check, checkDelay, checkSize } from '../errors.ts';
import type { Packet } from '../events.ts';
import { checkTarget, copyBytes, type SendOptions, toMode } from '../messages/options.ts';
import { MAX_OFFLINE_DATA_BYTES } from '../offline/offline.ts';
import { USER_PORT } from '../ports/numbers.ts';
import { EMPTY } from '../wire/bytes.ts';
import { ConnectingPeer } from './connecting-peer.ts';

function copyUpTo(data: Uint8Array | BitStream, maxBytes: number): Uint8Array {
  const copy = copyBytes(data);
  checkSize(copy.length, maxBytes);
  return copy;
}

/** The members of `Peer` that move bytes and keep time. */
export abstract class MessagingPeer extends ConnectingPeer {
  #lastSerial = 0;

  /**
   * Queues a copy of `data`, and returns a serial number for its receipts. Returns 0 if the message is empty or no
   * queue took it, because the peer is not connected or the queue is full.
   */
  send(data: Uint8Array | BitStream, options: SendOptions): number {
    checkTarget(options);
    const { post, isActive } = this.$core;
    const mode = toMode(options);
    const copy = copyBytes(data);
    const serial = ++this.#lastSerial;
    let isQueued = false;
    if (!copy.length || !isActive) return 0;
    if (options.receipt) mode.receipt = serial;
    for (const to of post.recipients(options, copy.length, mode)) {
      if (post.send(to, USER_PORT, copy, mode, options.timestamp)) isQueued = true;
    }
    return isQueued ? serial : 0;
  }

  /** Takes the next packet that arrived while the `packet` event had no listener. */
  receive(): Packet | undefined {
    return this.$core.packets.take();
  }

  /** Puts a packet in the queue that `receive` reads: at the back, or at the head. */
  pushBackPacket(packet: Packet, atHead = false): void {
    check(packet?.data instanceof Uint8Array, 'A packet needs `from` and `data`.');
    this.$core.packets.add(packet, atHead);
  }

  /** Bytes queued for `id` and not yet sent once. If this grows, you are sending faster than the link carries. */
  getQueuedBytes(id: string): number {
    return this.$core.connectionsById.get(id)?.queuedBytes ?? 0;
  }

  /** Discards unreliable messages that are still unsent at this age. The default is 1 second, and 0 is never. */
  setUnreliableTimeout(timeoutMs: number): void {
    this.$core.settings.unreliableTimeoutMs = checkDelay('timeoutMs', timeoutMs);
  }

  /** Emits `progress` each time this many more fragments of a large packet have arrived. The default, 0, is never. */
  setSplitMessageProgressInterval(fragments: number): void {
    this.$core.progressInterval = checkInteger('fragments', fragments);
  }

  /** Measures a connection's ping afresh. To an unconnected address, sends a ping that the `pong` event answers. */
  ping(target: string, options: { onlyReplyOnAcceptingConnections?: boolean } = {}): void {
    const connection = this.$core.connectionsById.get(target);
    this.$requireActive(true);
    if (connection) connection.ping();
    else this.$core.offline.ping(target, options.onlyReplyOnAcceptingConnections);
  }

  /** The mean of the last five round trips, in milliseconds, or -1 if not connected. */
  getAveragePing(id: string): number {
    return this.$core.connectionsById.get(id)?.time.averageMs ?? -1;
  }

  /** The last round trip, in milliseconds, or -1 if not connected. */
  getLastPing(id: string): number {
    return this.$core.connectionsById.get(id)?.time.lastMs ?? -1;
  }

  /** The shortest round trip of this connection, in milliseconds, or -1 if not connected. */
  getLowestPing(id: string): number {
    return this.$core.connectionsById.get(id)?.time.lowestMs ?? -1;
  }

  /** The remote's clock minus ours, in milliseconds, or 0 if not connected. */
  getClockOffset(id: string): number {
    return this.$core.connectionsById.get(id)?.time.offsetMs ?? 0;
  }

  /** Whether to ping every connection each five seconds, which keeps pings and offsets fresh. On by default. */
  setOccasionalPing(on: boolean): void {
    this.$core.settings.occasionalPing = on;
  }

  /** Sets up to 400 bytes to answer unconnected pings with. */
  setOfflinePingResponse(data: Uint8Array | BitStream): void {
    this.$core.offline.response = copyUpTo(data, MAX_OFFLINE_DATA_BYTES);
  }

  /** Sends up to 400 bytes, with no connection and no guarantee, to a peer's `advertise` event. */
  advertiseSystem(address: string, data: Uint8Array | BitStream = EMPTY): void {
    this.$requireActive(true);
    this.$core.offline.advertise(address, copyUpTo(data, MAX_OFFLINE_DATA_BYTES));
  }

  /** A connected peer's static data, or ours for our own id. */
  getRemoteStaticData(id: string): Uint8Array | undefined {
    return this.#holderOfStaticData(id)?.staticData;
  }

  /**
   * For our own id, sets up to 64 KiB that every later connection is sent. For another id, changes only our copy of
   * theirs. It sends nothing now: see `sendStaticData`.
   */
  setRemoteStaticData(id: string, data: Uint8Array | BitStream): void {
    const holder = this.#holderOfStaticData(id);
    const copy = copyUpTo(data, MAX_STATIC_DATA_BYTES);
    if (holder) holder.staticData = copy;
  }

  /** Sends our static data again, to one connection or to all. False if a full queue refused it. */
  sendStaticData(id?: string): boolean {
    let isQueued = true;
    for (const connection of this.$core.connectionsById.values()) {
      if ((id ?? connection.id) === connection.id && !this.$core.sendStaticData(connection)) isQueued = false;
    }
    return isQueued;
  }

  /** Starts counting the byte values of outgoing packets and calls, or stops and forgets the counts. */
  setCompileFrequencyTable(on: boolean): void {
    const { post } = this.$core;
    post.frequencies = on ? (post.frequencies ?? new Array(256).fill(0)) : undefined;
  }

  /** The 256 counts so far, for `huffmanCode`. Undefined unless they are being compiled. */
  getOutgoingFrequencyTable(): number[] | undefined {
    return this.$core.post.frequencies?.slice();
  }

  /** Installs a code, such as `huffmanCode(table)`, for what arrives or for what is sent. Only while not active. */
  generateCompressionLayer(layer: CompressionLayer, inputLayer: boolean): void {
    check(layer?.id, 'Pass a code, such as huffmanCode(table).');
    this.#setLayer(layer, inputLayer);
  }

  /** Removes the input or the output code. Only while not active. */
  deleteCompressionLayer(inputLayer: boolean): void {
    this.#setLayer(undefined, inputLayer);
  }

  /** Bytes sent after compression, divided by those before. 0 until there are some. */
  getCompressionRatio(): number {
    return this.$core.post.output.ratio;
  }

  /** Bytes received before decompression, divided by those after. 0 until there are some. */
  getDecompressionRatio(): number {
    return this.$core.post.input.ratio;
  }

  #setLayer(layer: CompressionLayer | undefined, inputLayer: boolean): void {
    const { post } = this.$core;
    this.$requireActive(false);
    (inputLayer ? post.input : post.output).layer = layer;
  }

  #holderOfStaticData(id: string): { staticData: Uint8Array } | undefined {
    return this.$core.connectionsById.get(id) ?? (id === this.transport.address ? this.$core : undefined);
  }
}
