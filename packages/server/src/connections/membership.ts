import {
  type ClientMessage,
  decodeRelayFrame,
  encodeRelayFrame,
  type IceServer,
  type ServerMessage,
} from '@rallynet/transport/protocol';
import { MAX_RELAY_SHARE_BYTES, MAX_TEXT_SHARE_BYTES } from '../config/limits.ts';
import { refusal } from '../errors.ts';
import { iceServersFor } from '../ice/ice-servers.ts';
import type { Outlet, Parcel, Seat } from '../rooms/room.ts';
import { QueueShares } from './queue-shares.ts';
import { RelayMeter } from './relay-meter.ts';
import type { Services } from './services.ts';

/** What a membership needs of its connection. */
export interface Wire {
  send(frame: string | Uint8Array, onWritten?: () => void): void;
  refuse(error: Error): void;
  cut(): void;
}

/** What a connection does once it has a seat. The sender of everything is that seat, whatever the client writes. */
export class Membership implements Outlet {
  readonly #services: Services;
  readonly #wire: Wire;
  readonly #seat: Seat;
  readonly #textShares: QueueShares;
  /** Made on first use, since most members never need the relay. */
  #relay: RelayMeter | undefined;
  /** Apart from the text, so that relayed data cannot crowd out the signals that would find a direct path. */
  #relayShares: QueueShares | undefined;
  #iceIssuedAtMs = 0;

  constructor(services: Services, wire: Wire, seat: Seat) {
    this.#services = services;
    this.#wire = wire;
    this.#seat = seat;
    this.#textShares = new QueueShares(MAX_TEXT_SHARE_BYTES, wire);
    seat.outlet = this;
  }

  welcome(isResume: boolean): void {
    const { config, metrics, matchmaker } = this.#services;
    const { room, record } = this.#seat;
    metrics[isResume ? 'resumes' : 'joins']++;
    this.#log(isResume ? 'resumed' : 'joined');
    this.#tell([
      'welcome',
      {
        id: record.member.id,
        room: room.record.name,
        settings: room.record.settings,
        members: room.members,
        iceServers: this.#issueIce(),
        relay: config.limits.relayBytesPerSecond > 0,
        incompleteMs: matchmaker.incompleteMs(room),
      },
    ]);
  }

  onMessage(message: ClientMessage): void {
    const { presence, metrics } = this.#services;
    if (message[0] === 'status') presence.setStatus(this.#seat, message[1]);
    else if (message[0] === 'ack') presence.forward(this.#seat, message[1], ['ack', message[2]]);
    else if (message[0] === 'ping') this.#tell(['pong']);
    else if (message[0] === 'signal') {
      metrics.signals++;
      presence.forward(this.#seat, message[1], ['signal', message[2]]);
    } else throw refusal('protocol-error', 'A connection can join only once.');
  }

  onRelayFrame(frame: Uint8Array): void {
    const { presence, metrics, config } = this.#services;
    const { relayBytesPerSecond, maxRoomSize } = config.limits;
    const parts = decodeRelayFrame(frame);
    if (!parts || !relayBytesPerSecond)
      throw refusal('protocol-error', 'A relay frame was malformed, or the relay is off.');
    const [to, data] = parts;
    this.#relay ??= new RelayMeter(relayBytesPerSecond, maxRoomSize, (from, bytes) => this.#tell(['ack', from, bytes]));
    if (!this.#relay.allows(to, data.length, this.#seat.room.seats.has(to))) {
      throw refusal('rate-limited', 'Too much was sent over the relay. Send only while it is ready.');
    }
    metrics.relayBytes += data.length;
    presence.forward(this.#seat, to, ['relay', data]);
  }

  send(frame: string): void {
    this.#wire.send(frame);
  }

  sendMember(id: string, frame: string): void {
    this.#textShares.passLatest(id, frame);
  }

  deliver(from: string, parcel: Parcel): void {
    if (parcel[0] === 'signal') {
      this.#textShares.pass(from, JSON.stringify(['signal', from, parcel[1]] satisfies ServerMessage));
    } else if (parcel[0] === 'relay') {
      this.#relayShares ??= new QueueShares(MAX_RELAY_SHARE_BYTES, this.#wire);
      this.#relayShares.pass(from, encodeRelayFrame(from, parcel[1]));
    } else this.#relay?.acknowledge(from, parcel[1]);
  }

  onBreak(id: string): void {
    this.#relay?.writeOff(id);
    // Its relay window starts again, and what an honest sender puts in that must not be dropped.
    this.#relayShares?.renew(id);
    this.#textShares.renew(id);
  }

  unseat(isSameMember: boolean): void {
    if (isSameMember) this.#wire.cut();
    else this.#wire.refuse(refusal('id-taken', 'Someone with a better claim took this id. Join again with another.'));
  }

  renewIce(): void {
    const { turn } = this.#services.config;
    if (turn && Date.now() - this.#iceIssuedAtMs >= turn.ttlSeconds * 500) this.#tell(['ice', this.#issueIce()]);
  }

  /** `lost` keeps the seat for a resume, and `dropped` frees it without a goodbye. */
  end(how: 'goodbye' | 'lost' | 'dropped'): void {
    const { presence } = this.#services;
    this.#relay?.close();
    if (this.#seat.outlet !== this) return;
    this.#log('left', how);
    if (how === 'lost') presence.lose(this.#seat);
    else presence.remove(this.#seat, how === 'goodbye');
  }

  #issueIce(): IceServer[] {
    this.#iceIssuedAtMs = Date.now();
    // Hex, because coturn refuses a name with quotes, spaces or what looks like SQL, and an id may have those.
    return iceServersFor(
      this.#services.config,
      Buffer.from(this.#seat.record.proof, 'base64url').toString('hex', 0, 8),
    );
  }

  #tell(message: ServerMessage): void {
    this.#wire.send(JSON.stringify(message));
  }

  #log(event: string, how?: string): void {
    const { app, name } = this.#seat.room.record;
    this.#services.config.log('debug', event, { app, room: name, id: this.#seat.record.member.id, how });
  }
}
