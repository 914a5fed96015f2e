import { BitStream, varUint } from '@rallynet/bitstream';
import { bytesOf, textOf } from '../coding/text.ts';
import { demand } from '../errors.ts';
import { CHANNELS } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Entity } from '../model/entity.ts';
import type { ChannelSendParameters, SendSerializeResult, SerializationResult } from '../model/hook-types.ts';
import { CHANNEL_DATA } from '../session/messages.ts';
import type { Session } from '../session/session.ts';
import { EXISTING_SILENT, type OutTrack } from '../snapshot/tracks.ts';
import { readTimestamp, writeTimestamp } from './timestamp.ts';

/** What was written to one channel, and how it is to travel. */
interface Part {
  readonly bytes: string;
  readonly bits: number;
  readonly parameters: ChannelSendParameters;
}

/** What one call of `serialize` produced. */
export interface Output {
  readonly result: SerializationResult;
  readonly parts: readonly (Part | undefined)[];
  readonly timestamp: number | undefined;
}

/** The channels of one replica on one connection. */
interface Line {
  readonly sent: (Part | undefined)[];
  /** The serial of the newest message received, by channel. */
  readonly received: number[];
  /** A bit for each channel whose last value went unreliably. */
  unsafe: number;
  lastSentMs?: number;
  isClosed: boolean;
}

let spareStreams: BitStream[] | undefined;

function partsOf(
  streams: readonly (BitStream | undefined)[],
  parameters: readonly ChannelSendParameters[] = [],
): (Part | undefined)[] {
  return streams.map((stream, index) => {
    const bits = stream?.getNumberOfBitsUsed();
    return stream && bits ? { bytes: textOf(stream.getData()), bits, parameters: parameters[index] ?? {} } : undefined;
  });
}

function streamOf({ bytes, bits }: Part): BitStream {
  const stream = new BitStream();
  stream.writeStream(new BitStream(bytesOf(bytes)), bits);
  return stream;
}

/** Sends and receives what hand-written replicas serialise, for one connection. */
export class Channels {
  readonly #world: World;
  readonly #session: Session;
  readonly #lines = new Map<Entity, Line>();
  /** The lines of replicas that override a serialisation hook. */
  readonly #polled = new Set<Entity>();
  #serial = 0;
  #bitsThisTick = 0;

  constructor(world: World, session: Session) {
    this.#world = world;
    this.#session = session;
  }

  /** Notes that both ends have `entity`. */
  share(entity: Entity): void {
    if (this.#world.handWritten.has(entity)) this.#polled.add(entity);
  }

  forget(entity: Entity): void {
    this.#lines.delete(entity);
    this.#polled.delete(entity);
  }

  /** Sends the first channels of a replica whose construction has just been sent. */
  introduce({ entity, slot, manner }: OutTrack): void {
    if (!this.#session.pages.slots[slot] || !this.#world.handWritten.has(entity)) return;
    this.share(entity);
    if (manner === EXISTING_SILENT) return;
    const line = this.#lineOf(entity);
    line.sent.length = 0;
    this.#world.guard(() => {
      const output = this.#serialize(entity, line);
      if (output.result !== 'serialized-uniquely') this.#sendOutput(entity, line, output);
    });
  }

  /** `shared` holds this tick's outputs that serve every connection. */
  tick(shared: Map<Entity, Output>): void {
    this.#bitsThisTick = 0;
    for (const entity of this.#polled) this.#world.guard(() => this.sendIfChanged(entity, shared));
  }

  sendIfChanged(entity: Entity, shared?: Map<Entity, Output>): SendSerializeResult {
    const { connection, audience, address, sender } = this.#session;
    if (!this.#polled.has(entity)) return 'did-not-send-data';
    const line = this.#lineOf(entity);
    if (line.isClosed) return 'never-serialize';
    const answer = entity.replica.querySerialization(connection);
    const track = audience.tracks.get(entity);
    if (track && track.slot >= 0) {
      track.flows = answer === 'call-serialize' && entity.flowsTo(address);
      sender.schedule.wake();
    }
    line.isClosed = answer === 'never-call-serialize';
    if (answer !== 'call-serialize') return this.#send(entity, line, [], undefined, false);
    const output = shared?.get(entity) ?? this.#serialize(entity, line);
    if (output.result.includes('identically')) shared?.set(entity, output);
    return this.#sendOutput(entity, line, output);
  }

  sendGiven(
    entity: Entity,
    streams: readonly (BitStream | undefined)[],
    options: { timestamp?: number; sendParameters?: readonly ChannelSendParameters[] },
  ): SendSerializeResult {
    demand(streams.length <= CHANNELS, `A replica has ${CHANNELS} channels.`);
    this.#session.flush();
    if (!this.#session.connection.hasReplicaConstructed(entity.replica)) return 'did-not-send-data';
    return this.#send(entity, this.#lineOf(entity), partsOf(streams, options.sendParameters), options.timestamp, true);
  }

  onMessage(message: Uint8Array): void {
    const { connection, receiveFence } = this.#session;
    const stream = new BitStream(message.subarray(1));
    if (stream.readUint(32) !== receiveFence) return;
    const entity = this.#world.entities.get(stream.read(varUint));
    const serial = stream.read(varUint);
    const sentAt = readTimestamp(stream);
    const channels = Array.from({ length: CHANNELS }, () => {
      if (!stream.readBit()) return undefined;
      const channel = new BitStream();
      channel.writeStream(stream, stream.read(varUint));
      return channel;
    });
    if (!entity || !connection.hasReplicaConstructed(entity.replica)) return;
    entity.kind.bytesReceived += message.length;
    this.#world.guard(() => {
      if (!entity.replica.queryRemoteSerialization(connection)) return;
      const { received } = this.#lineOf(entity);
      channels.forEach((channel, index) => {
        if (serial <= received[index]) channels[index] = undefined;
        else if (channel) received[index] = serial;
      });
      const timestamp =
        sentAt === undefined ? undefined : sentAt - this.#session.peer.getClockOffset(connection.address);
      if (channels.some(Boolean)) entity.replica.deserialize({ channels, timestamp, source: connection });
    });
  }

  #lineOf(entity: Entity): Line {
    const line = this.#lines.get(entity) ?? { sent: [], received: [], unsafe: 0, isClosed: false };
    this.#lines.set(entity, line);
    return line;
  }

  #serialize(entity: Entity, line: Line): Output {
    const channels = spareStreams ?? Array.from({ length: CHANNELS }, () => new BitStream());
    spareStreams = undefined;
    const parameters = {
      channels,
      sendParameters: channels.map(() => ({})),
      timestamp: undefined,
      destination: this.#session.connection,
      bitsWrittenSoFar: this.#bitsThisTick,
      nowMs: this.#session.peer.clock.now(),
      lastSentMs: line.lastSentMs,
      lastSent: (index: number) => line.sent[index] && streamOf(line.sent[index]),
    };
    const result = entity.replica.serialize(parameters);
    const parts = partsOf(channels, parameters.sendParameters);
    for (const channel of channels) channel.reset();
    spareStreams = channels;
    return { result, parts, timestamp: parameters.timestamp };
  }

  #sendOutput(entity: Entity, line: Line, { result, parts, timestamp }: Output): SendSerializeResult {
    line.isClosed ||= result === 'never-serialize-for-this-connection';
    const isSkipped = line.isClosed || result === 'do-not-serialize';
    return this.#send(entity, line, isSkipped ? [] : parts, timestamp, /always|force/.test(result));
  }

  /** Sends the parts that changed, and reliably repeats those that went unreliably and have not changed since. */
  #send(
    entity: Entity,
    line: Line,
    parts: Output['parts'],
    timestamp: number | undefined,
    isForced: boolean,
  ): SendSerializeResult {
    const session = this.#session;
    const track = session.audience.tracks.get(entity);
    // Until the remote has the construction, only what is ordered behind it is sure to find the replica.
    const mustFollow = track && track.slot >= 0 && track.isUnconfirmed;
    if (track && !track.isKnown) return 'did-not-send-data';
    const groups = new Map<string, (Part | undefined)[]>();
    for (let index = 0; index < CHANNELS; index++) {
      const last = line.sent[index];
      const fresh = parts[index];
      const isNew = fresh && (isForced || fresh.bytes !== last?.bytes || fresh.bits !== last.bits);
      const part = isNew ? fresh : line.unsafe & (1 << index) ? last : undefined;
      if (!part) continue;
      const { reliability = 'reliable-ordered', priority = 'high', channel = 0 } = mustFollow ? {} : part.parameters;
      // Messages are numbered here, per replica. The peer's sequencing would let one replica's drop another's.
      const key = [isNew ? reliability.replace('-sequenced', '') : 'reliable', priority, channel].join();
      line.unsafe = (line.unsafe & ~(1 << index)) | (+key.startsWith('un') << index);
      line.sent[index] = part;
      const group = groups.get(key) ?? [];
      group[index] = part;
      groups.set(key, group);
    }
    for (const [key, group] of groups) {
      const [reliability, priority, channel] = key.split(',');
      const message = this.#encode(entity, group, timestamp);
      session.send(message.getData(), { reliability, priority, channel: +channel } as ChannelSendParameters);
      line.lastSentMs = session.peer.clock.now();
      entity.kind.bytesSent += message.getNumberOfBytesUsed();
      entity.replica.onSerializeTransmission(message, session.connection);
    }
    return line.isClosed ? 'never-serialize' : groups.size > 0 ? 'sent-data' : 'did-not-send-data';
  }

  #encode(entity: Entity, parts: Output['parts'], timestamp: number | undefined): BitStream {
    const message = new BitStream();
    message.writeUint(CHANNEL_DATA, 8);
    message.writeUint(this.#session.sendFence, 32);
    message.write(varUint, entity.id);
    message.write(varUint, ++this.#serial);
    writeTimestamp(message, timestamp);
    for (let index = 0; index < CHANNELS; index++) {
      const part = parts[index];
      message.writeUint(part ? 1 : 0, 1);
      if (!part) continue;
      message.write(varUint, part.bits);
      message.writeStream(streamOf(part));
      this.#bitsThisTick += part.bits;
    }
    return message;
  }
}
