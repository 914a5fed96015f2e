import type { Signaling, SignalingListener } from '../../signaling/signaling.ts';
import { SimulatedNetwork } from '../../simulator/index.ts';
import type { ChannelId, Connection, ConnectionConfig, ConnectionListener, Negotiation } from '../connection.ts';
import type { WebRtcTransportOptions } from '../options.ts';
import { WebRtcTransport } from '../webrtc-transport.ts';
import { listenOn, record } from './recorder.ts';

export const SIGNAL_DELAY_MS = 20;
export const DIRECT_DELAY_MS = 10;

/** A peer connection whose description is just its number. */
export class FakeConnection implements Connection {
  twin?: FakeConnection;
  isCut = false;
  isClosed = false;
  buffered = 0;
  sentCount = 0;
  restartIce?: () => void;
  readonly internet: FakeInternet;
  readonly listener: ConnectionListener;
  readonly config: ConnectionConfig;

  constructor(internet: FakeInternet, isOfferer: boolean, config: ConnectionConfig, listener: ConnectionListener) {
    this.internet = internet;
    this.listener = listener;
    this.config = config;
    internet.connections.push(this);
    if (isOfferer) this.#describe('offer');
  }

  allowRestart() {
    this.restartIce = () => {
      this.internet.restartCount++;
      this.#describe('offer');
    };
  }

  negotiate(message: Negotiation) {
    if (message.type === 'candidate') return;
    const twin = this.internet.connections[Number(message.sdp.split(' ')[1])];
    if (message.type === 'offer') return this.#describe('answer');
    if (!twin || twin.isClosed || !this.internet.iceWorks) return;
    if (this.twin) {
      if (this.internet.restartWorks) this.isCut = twin.isCut = false;
      return;
    }
    this.twin = twin;
    twin.twin = this;
    for (const end of [twin, this]) end.later((listener) => listener.onRoute({ path: 'direct' }));
  }

  send(channel: ChannelId, data: Uint8Array | string) {
    this.sentCount++;
    const copy = data.slice();
    if (!this.isCut && !this.isClosed) this.twin?.later((listener) => listener.onChannelMessage(channel, copy));
  }

  bufferedBytes() {
    return this.buffered;
  }

  close() {
    if (!this.isCut && !this.isClosed) this.twin?.later((listener) => listener.onClose());
    this.isClosed = true;
  }

  later(call: (listener: ConnectionListener) => void) {
    this.internet.clock.setTimer(DIRECT_DELAY_MS, () => this.isClosed || call(this.listener));
  }

  #describe(type: 'offer' | 'answer') {
    const sdp = `m=application ${this.internet.connections.indexOf(this)}`;
    this.later((listener) => listener.onNegotiation({ type, sdp }));
  }
}

/** Signaling, a relay and ICE in virtual time, each of which a test can break. */
export class FakeInternet {
  readonly network = new SimulatedNetwork({ seed: 1 });
  readonly connections: FakeConnection[] = [];
  readonly members = new Map<string, SignalingListener>();
  readonly signals: string[] = [];
  readonly #time = this.network.transport('clock').clock;
  timerCount = 0;
  restartCount = 0;
  relayedBytes = 0;
  iceWorks = true;
  restartWorks = true;
  hasRelay = true;
  isRelayFull = false;
  online = true;
  refusal?: Error;

  /** Counts pending timers, so that a test can see a leak. */
  readonly clock = {
    now: () => this.#time.now(),
    defer: (callback: () => void) => this.#time.defer(callback),
    setTimer: (delayMs: number, callback: () => void) => {
      let isPending = true;
      const cancel = () => {
        if (isPending) this.timerCount--;
        isPending = false;
        timer.cancel();
      };
      const timer = this.#time.setTimer(delayMs, () => {
        cancel();
        callback();
      });
      this.timerCount++;
      return { cancel };
    },
  };

  readonly signaling: Signaling = {
    join: async ({ room, id = 'anyone', listener }) => {
      await new Promise<void>((resolve) => this.clock.setTimer(SIGNAL_DELAY_MS, resolve));
      const internet = this;
      this.members.set(id, listener);
      const relayTo = (to: string) => ({
        maxBytes: 16_384,
        canSend: () => this.online && !this.isRelayFull,
        send: (data: Uint8Array) => {
          if (data.length > 16_384) throw new Error('Too large for the relay');
          this.relayedBytes += data.length;
          this.#deliver(to, (remote) => remote.onRelay(id, data));
        },
      });
      return {
        roster: {
          room,
          id,
          members: [],
          get online() {
            return internet.online;
          },
          setStatus() {},
          listen() {},
        },
        iceServers: [{ urls: 'stun:from-server.test' }],
        relayTo: this.hasRelay ? relayTo : undefined,
        signal: (to, text) => {
          if (text.length > 16_384) throw new Error('Too long for signaling');
          this.signals.push(text);
          this.#deliver(to, (remote) => remote.onSignal(id, text));
        },
        close: () => {
          if (this.members.get(id) === listener) this.members.delete(id);
          for (const to of this.members.keys()) this.#deliver(to, (remote) => remote.onGoodbye(id));
        },
      };
    },
  };

  get openConnections() {
    return this.connections.filter((connection) => !connection.isClosed);
  }

  transport(id: string, options: WebRtcTransportOptions & { canRestartIce?: boolean } = {}) {
    return new WebRtcTransport(
      { id, ...options },
      {
        clock: this.clock,
        pacesItself: true,
        loadSignaling: async () => this.signaling,
        loadConnector: async () => (isOfferer, config, listener) => {
          if (this.refusal) throw this.refusal;
          const connection = new FakeConnection(this, isOfferer, config, listener);
          if (options.canRestartIce !== false) connection.allowRestart();
          return connection;
        },
      },
    );
  }

  open(id: string, options?: Parameters<FakeInternet['transport']>[1]) {
    return this.network.run(listenOn(this.transport(id, options)));
  }

  /** Opens 'a' and 'b', and a link from the first to the second. */
  async pair(options?: Parameters<FakeInternet['transport']>[1], optionsOfB = options) {
    const a = await this.open('a', options);
    const b = await this.open('b', optionsOfB);
    const ours = record(await this.network.run(a.transport.dial('b', 10_000)));
    await this.network.advance(100);
    return { a, b, ours, theirs: b.links[0] };
  }

  cut(isCut = true) {
    for (const connection of this.connections) connection.isCut = isCut;
  }

  resume() {
    this.online = true;
    for (const listener of this.members.values()) listener.onResume();
  }

  #deliver(to: string, call: (remote: SignalingListener) => void) {
    if (!this.online) return;
    this.clock.setTimer(SIGNAL_DELAY_MS, () => {
      const remote = this.members.get(to);
      if (remote) call(remote);
    });
  }
}
