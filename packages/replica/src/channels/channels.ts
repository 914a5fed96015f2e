import { BitStream } from '@rallynet/bitstream';
import { bytesOf } from '../coding/text.ts';
import { demand } from '../errors.ts';
import { CHANNELS } from '../limits.ts';
import type { World } from '../manager/world.ts';
import type { Entity } from '../model/entity.ts';
import { isEarlier, isFormerLife } from '../model/epoch.ts';
import type { ChannelSendParameters, SendSerializeResult, SerializationResult } from '../model/hook-types.ts';
import type { Session } from '../session/session.ts';
import { EXISTING_SILENT, type OutTrack } from '../snapshot/tracks.ts';
import { decodeChannels, encodeChannels } from './message.ts';
import { type Part, partsOf, type SendOptions, streamOf } from './parts.ts';

/** What one call of `serialize` produced. */
export interface Output {
  readonly result: SerializationResult;
  readonly parts: readonly (Part | undefined)[];
}

/** The channels of one replica on one connection. */
interface Line {
  readonly sentParts: (Part | undefined)[];
  /** The serial of the newest message received since the owner last changed, by channel. */
  readonly serials: number[];
  /** A bit for each channel whose last value went unreliably. */
  unsafe: number;
  lastSentMs?: number;
  isClosed: boolean;
}

/** Steps of this share of a circle fall into no short cycle, which a link's own rhythm could match. */
const GOLDEN_SHARE = 0.618;

let spareStreams: BitStream[] | undefined;

/** Sends and receives what hand-written replicas serialise, for one connection. */
export class Channels {
  readonly #world: World;
  readonly #session: Session;
  readonly #lines = new Map<Entity, Line>();
  /** The same serials, kept through changes of owner: what has been overtaken stays so. */
  readonly #newestSerials = new WeakMap<Entity, number[]>();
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
    this.restart(entity);
    this.#polled.delete(entity);
  }

  /** Forgets what was sent, received and answered, since the entity has another writer. */
  restart(entity: Entity): void {
    this.#lines.delete(entity);
  }

  /** Asks the remote to send every channel again, since some came before we knew that it writes them. */
  askAgain(entity: Entity): void {
    if (this.#polled.has(entity)) this.#signal(entity, false);
  }

  /** Whether the remote is to write what `track` constructs, and so must wait for its first channels. */
  isHandedOver({ entity, manner }: OutTrack): boolean {
    return (
      entity.writerId === this.#session.address && manner !== EXISTING_SILENT && this.#world.handWritten.has(entity)
    );
  }

  /** Sends the first channels of a replica whose construction has just been sent. */
  introduce(track: OutTrack): void {
    const { entity, slot, manner } = track;
    const { pages, connection } = this.#session;
    if (!pages.slots[slot] || !this.#world.handWritten.has(entity)) return;
    this.share(entity);
    if (manner === EXISTING_SILENT) return;
    const line = this.#lineOf(entity);
    line.sentParts.length = 0;
    if (this.#awaitsHost(entity)) return;
    this.#world.guard(() => {
      const isCopy = entity.replica.querySerialization(connection) !== 'call-serialize';
      const output = this.#serialize(entity, line);
      if (isCopy || output.result !== 'serialized-uniquely') this.#sendOutput(entity, line, output, isCopy);
    });
    if (this.isHandedOver(track)) this.#signal(entity, true);
  }

  /** `shared` holds this tick's outputs that serve every connection. */
  tick(shared: Map<Entity, Output>): void {
    this.#bitsThisTick = 0;
    if (this.#polled.size === 0) return;
    const polled = [...this.#polled];
    const { peer, address } = this.#session;
    // A slow link loses the end of each tick's unreliable messages, so there each tick starts elsewhere.
    const start = peer.getStatistics(address)?.messagesExpired
      ? (this.#world.tick * GOLDEN_SHARE * polled.length) >>> 0
      : 0;
    for (let at = 0; at < polled.length; at++)
      this.#world.guard(() => this.sendIfChanged(polled[(start + at) % polled.length], shared));
  }

  sendIfChanged(entity: Entity, shared?: Map<Entity, Output>): SendSerializeResult {
    const { connection, audience, address, sender } = this.#session;
    if (!this.#polled.has(entity) || this.#awaitsHost(entity)) return 'did-not-send-data';
    const line = this.#lineOf(entity);
    if (line.isClosed) return 'never-serialize';
    const answer = entity.replica.querySerialization(connection);
    const track = audience.tracks.get(entity);
    if (track && track.slot >= 0) {
      track.flows = answer === 'call-serialize' && entity.flowsTo(address);
      sender.schedule.wake();
    }
    line.isClosed = answer === 'never-call-serialize';
    if (answer !== 'call-serialize') return this.#send(entity, line, [], false);
    const output = shared?.get(entity) ?? this.#serialize(entity, line);
    if (output.result.includes('identically')) shared?.set(entity, output);
    return this.#sendOutput(entity, line, output);
  }

  sendGiven(entity: Entity, streams: readonly (BitStream | undefined)[], options?: SendOptions): SendSerializeResult {
    demand(
      streams?.length <= CHANNELS && streams.every((stream) => !stream || stream instanceof BitStream),
      `A replica has ${CHANNELS} channels, each a BitStream.`,
    );
    this.#session.flush();
    if (!this.#session.isShared(entity)) return 'did-not-send-data';
    // A later tick repeats what went unreliably.
    this.#polled.add(entity);
    return this.#send(entity, this.#lineOf(entity), partsOf(streams, options), true);
  }

  onMessage(message: Uint8Array): void {
    const { connection, receiveFence, audience, intake } = this.#session;
    const { fence, id, serial, epoch, isCopy, timestamp: sentAt, channels } = decodeChannels(message);
    const entity = this.#world.entities.get(id);
    // Wider than `isShared`: hearing a client tells it nothing, and `queryRemoteSerialization` still decides.
    if (fence !== receiveFence || !entity || !(audience.shows(entity) || intake.holds(entity))) return;
    // What the host wrote before it gave the entity away may have been overtaken by the news.
    const isLate = connection.isHost && entity.writerId !== connection.address && isEarlier(epoch, entity.epoch);
    // What we know of later writes goes back only to the last change of owner, even if the sender owns it again.
    if (entity.kind.fullRules.authority === 'owner' && isEarlier(epoch + 1, entity.epoch)) return;
    if (isFormerLife(epoch, entity.epoch)) return;
    entity.kind.bytesReceived += message.length;
    const line = this.#lineOf(entity);
    if (!channels.some(Boolean)) {
      if (isLate) return;
      if (!isCopy) line.sentParts.length = 0;
      else if (connection.isHost) entity.awaitsChannels = false;
      return;
    }
    const { sessions } = this.#world;
    this.#world.guard(() => {
      if (!entity.replica.queryRemoteSerialization(connection)) return;
      // A copy is older than what we write ourselves, and than what a writer has sent us.
      if (isCopy && entity.isAhead && entity.replica.querySerialization(connection) === 'call-serialize') return;
      // Only a copy or a late message can be behind what another session has carried.
      const rivals = isLate || isCopy ? [...sessions] : [];
      const newest = this.#newestSerials.get(entity) ?? [];
      this.#newestSerials.set(entity, newest);
      channels.forEach((channel, index) => {
        if (!channel) return;
        const isOutdated = rivals.some(({ channels: other }) => {
          const { sentParts, serials } = other.#lines.get(entity) ?? {};
          return (isLate && sentParts?.[index]) || (other !== this && serials?.[index]);
        });
        if (isOutdated || serial <= newest[index]) channels[index] = undefined;
        else newest[index] = line.serials[index] = serial;
      });
      // Another writer has changed what each remote has.
      if (entity.hasManyOwners) for (const { channels: each } of sessions) each.#lineOf(entity).sentParts.length = 0;
      const timestamp =
        sentAt === undefined ? undefined : sentAt - this.#session.peer.getClockOffset(connection.address);
      if (channels.some(Boolean)) entity.replica.deserialize({ channels, timestamp, source: connection });
    });
  }

  #awaitsHost(entity: Entity): boolean {
    return entity.awaitsChannels && this.#session.peer.isConnected(this.#world.hostId as string);
  }

  /** Sends a message with no channels: as a copy it ends the first ones, and otherwise it asks for all again. */
  #signal(entity: Entity, isCopy: boolean): void {
    this.#session.send(this.#encode(entity, [], isCopy));
  }

  #lineOf(entity: Entity): Line {
    const line = this.#lines.get(entity) ?? { sentParts: [], serials: [], unsafe: 0, isClosed: false };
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
      lastSent: (index: number) => {
        const part = line.sentParts[index];
        return part && streamOf(bytesOf(part.bytes), part.bits);
      },
    };
    const result = entity.replica.serialize(parameters);
    const parts = partsOf(channels, parameters);
    for (const channel of channels) channel.reset();
    spareStreams = channels;
    return { result, parts };
  }

  #sendOutput(entity: Entity, line: Line, { result, parts }: Output, isCopy?: boolean): SendSerializeResult {
    line.isClosed ||= result === 'never-serialize-for-this-connection';
    const isSkipped = line.isClosed || result === 'do-not-serialize';
    return this.#send(entity, line, isSkipped ? [] : parts, /always|force/.test(result), isCopy);
  }

  /** Sends the parts that changed, and reliably repeats those that went unreliably and have not changed since. */
  #send(entity: Entity, line: Line, parts: Output['parts'], isForced: boolean, isCopy?: boolean): SendSerializeResult {
    const session = this.#session;
    const track = session.audience.tracks.get(entity);
    // Until the remote has the construction, only what is ordered behind it is sure to find the replica.
    const mustFollow = track && track.slot >= 0 && track.isUnconfirmed;
    if (track && !track.isKnown) return 'did-not-send-data';
    const groups = new Map<string, (Part | undefined)[]>();
    for (let index = 0; index < CHANNELS; index++) {
      const last = line.sentParts[index];
      const fresh = parts[index];
      const isNew = fresh && (isForced || fresh.bytes !== last?.bytes || fresh.bits !== last.bits);
      const part = isNew ? fresh : line.unsafe & (1 << index) ? last : undefined;
      if (!part) continue;
      const { reliability = 'reliable-ordered', priority = 'high', channel = 0 } = mustFollow ? {} : part.parameters;
      // Messages are numbered here, per replica. The peer's sequencing would let one replica's drop another's.
      const key = [
        isNew ? reliability.replace('-sequenced', '') : 'reliable',
        priority,
        channel,
        part.timestamp,
      ].join();
      line.unsafe = (line.unsafe & ~(1 << index)) | (+key.startsWith('un') << index);
      line.sentParts[index] = part;
      this.#bitsThisTick += part.bits;
      const group = groups.get(key) ?? [];
      group[index] = part;
      groups.set(key, group);
    }
    // A group that cannot be sent must not take the others with it.
    const errors: unknown[] = [];
    for (const [key, group] of groups) {
      const [reliability, priority, channel] = key.split(',');
      try {
        const message = this.#encode(entity, group, isCopy);
        session.send(message, { reliability, priority, channel: +channel } as ChannelSendParameters);
        line.lastSentMs = session.peer.clock.now();
        entity.kind.bytesSent += message.length;
        entity.replica.onSerializeTransmission(new BitStream(message), session.connection);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
    return line.isClosed ? 'never-serialize' : groups.size > 0 ? 'sent-data' : 'did-not-send-data';
  }

  #encode(entity: Entity, parts: Output['parts'], isCopy?: boolean): Uint8Array {
    return encodeChannels(this.#session.sendFence, entity, ++this.#serial, parts, isCopy);
  }
}
