import { SimulatedNetwork } from '../../../simulator/index.ts';
import { type Endpoint, formatEndpoint, sameEndpoint } from '../endpoint.ts';
import { Switchboard } from '../switchboard.ts';
import { RecordingListener, record } from './recorders.ts';

export interface Packet {
  bytes: Buffer;
  from: Endpoint;
  to: Endpoint;
}

export const at = (host: number, port = 1000): Endpoint => ({ ip: `127.0.0.${host}`, port });

/** Switchboards joined in memory and in virtual time, with no sockets, so that a test can set any source address. */
export class MockInternet {
  readonly time = new SimulatedNetwork();
  readonly sent: Packet[] = [];
  readonly hosts: { endpoint: Endpoint; board: Switchboard }[] = [];
  /** The delay of each copy of a packet. */
  delaysMs: (packet: Packet) => number[] = () => [10];

  host(endpoint: Endpoint) {
    const listener = new RecordingListener();
    const send = (bytes: Uint8Array, to: Endpoint) => {
      const packet = { bytes: Buffer.from(bytes), from: host.endpoint, to };
      this.sent.push(packet);
      for (const delayMs of this.delaysMs(packet)) this.time.clock.setTimer(delayMs, () => this.deliver(packet));
    };
    const host = { endpoint, listener, board: new Switchboard({ clock: this.time.clock, send }, listener) };
    this.hosts.push(host);
    return host;
  }

  deliver({ bytes, from, to }: Packet) {
    this.hosts.find((host) => sameEndpoint(host.endpoint, to))?.board.receive(Buffer.from(bytes), from);
  }

  dial(from: { board: Switchboard }, to: Endpoint, timeoutMs = 10_000) {
    return this.time.run(from.board.dial(formatEndpoint(to), [to], timeoutMs));
  }

  sentTo(endpoint: Endpoint) {
    return this.sent.filter(({ to }) => sameEndpoint(to, endpoint));
  }

  last(matches: (type: number) => boolean): Packet {
    const packet = this.sent.findLast(({ bytes }) => matches(bytes[0]));
    if (!packet) throw new Error('No such packet was sent.');
    return packet;
  }

  async linkedPair() {
    const server = this.host(at(1));
    const client = this.host(at(2));
    const dialled = await this.dial(client, server.endpoint);
    const [accepted] = server.listener.links;
    return { server, client, dialled, accepted, atClient: record(dialled), atServer: record(accepted) };
  }
}
