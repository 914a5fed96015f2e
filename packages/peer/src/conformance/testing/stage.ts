import type { Clock, Transport } from '@rallynet/transport';
import { assert } from 'chai';
import { type InitializeOptions, noiseSecurity, Peer, type PeerEvents } from '../../index.ts';

/** Only a guard against hangs. */
export const PATIENCE_MS = 45_000;
const POLL_MS = 5;
/** Each peer's clock starts this much later than the last one's, even where they share a real clock. */
const CLOCK_SKEW_MS = 3_600_000;

/** All that a scenario may know of the network under it. */
export interface Medium {
  clock: Clock;
  /** A new endpoint that can reach the others. */
  transport(): Transport;
  /** Whether every peer starts with `noiseSecurity`. */
  secured?: boolean;
}

export type Scenarios = Record<string, (stage: Stage) => Promise<void>>;

type Log = { [Name in keyof PeerEvents]: Parameters<PeerEvents[Name]>[0][] };
/** A peer, with its address and every event that it has emitted. */
export type Actor = Peer & { id: string; log: Log };

function withClockAhead(transport: Transport, aheadMs: number): Transport {
  const inner = transport.clock;
  const clock: Clock = {
    now: () => inner.now() + aheadMs,
    setTimer: (delayMs, callback) => inner.setTimer(delayMs, callback),
    defer: (callback) => inner.defer(callback),
  };
  return new Proxy(transport, {
    get(target, name) {
      const value = name === 'clock' ? clock : Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

/** Makes the peers of one scenario, and waits on the medium's clock, be it real or virtual. */
export class Stage {
  readonly #medium: Medium;
  readonly #actors: Actor[] = [];

  /** Runs a scenario and closes its peers. An `error` event that it did not take from the log fails it. */
  static async play(medium: Medium, scenario: Scenarios[string]) {
    const stage = new Stage(medium);
    try {
      await scenario(stage);
      for (const { log } of stage.#actors) if (log.error.length > 0) throw log.error[0];
    } finally {
      await Promise.all(stage.#actors.map((actor) => actor.disconnect({ timeoutMs: 0 })));
    }
  }

  private constructor(medium: Medium) {
    this.#medium = medium;
  }

  /** An initialised peer that takes incoming connections. */
  async peer(options?: Partial<InitializeOptions>) {
    const peer = new Peer(withClockAhead(this.#medium.transport(), this.#actors.length * CLOCK_SKEW_MS));
    const log: Log = {
      connect: [],
      disconnect: [],
      packet: [],
      receipt: [],
      progress: [],
      drain: [],
      staticData: [],
      pong: [],
      advertise: [],
      error: [],
    };
    for (const [name, events] of Object.entries<unknown[]>(log)) {
      peer.on(name as keyof Log, (event: unknown) => void events.push(event));
    }
    const actor: Actor = Object.assign(peer, { id: '', log });
    this.#actors.push(actor);
    if (this.#medium.secured) peer.initializeSecurity(noiseSecurity());
    await this.start(actor, options);
    return actor;
  }

  /** Initialises a peer, for the first time or after a shutdown. Its address may be a new one. */
  async start(actor: Actor, { maxConnections = 8, ...limits }: Partial<InitializeOptions> = {}) {
    await actor.initialize({ maxConnections, ...limits });
    actor.setMaximumIncomingConnections(maxConnections);
    actor.id = actor.getInternalId();
  }

  /** Resolves once both ends know of the connection. */
  async connect(client: Actor, host: Actor, password?: string) {
    assert.equal(await client.connect(host.id, { password, timeoutMs: PATIENCE_MS }), host.id);
    await this.until(() => host.isConnected(client.id));
  }

  /** A host, then that many clients connected to it. */
  async star(clients: number) {
    const actors = [await this.peer()];
    while (actors.length <= clients) {
      const client = await this.peer();
      await this.connect(client, actors[0]);
      actors.push(client);
    }
    return actors;
  }

  sleep(durationMs: number) {
    return new Promise<void>((resolve) => this.#medium.clock.setTimer(durationMs, resolve));
  }

  /** Resolves to the first truthy value of `condition`. */
  async until<Value>(condition: () => Value, pollMs = POLL_MS): Promise<NonNullable<Value>> {
    const endMs = this.#medium.clock.now() + PATIENCE_MS;
    for (;;) {
      const value = condition();
      if (value) return value;
      if (this.#medium.clock.now() > endMs) throw new Error(`Still waiting for ${condition}`);
      await this.sleep(pollMs);
    }
  }

  /** Repeats something that may be lost until it has had its effect. */
  repeat<Value>(action: () => unknown, effect: () => Value) {
    return this.until(() => effect() || void action(), 100);
  }

  /** Resolves once `to` has all the reliable-ordered messages that `from` has sent it on channel 0. */
  async flush(from: Actor, to: Actor) {
    from.send(Uint8Array.of(0), { to: to.id, priority: 'low' });
    const marker = await this.until(() => to.log.packet.find(({ data }) => data.length === 1));
    to.log.packet.splice(to.log.packet.indexOf(marker), 1);
  }
}

/** The code that `promise` rejects with. */
export function codeOf(promise: Promise<unknown>): Promise<string> {
  return promise.then(
    () => 'resolved',
    (error) => error.code,
  );
}

/** Why `client` cannot connect to `host`. */
export function refusal(client: Actor, host: Actor, password?: string) {
  return codeOf(client.connect(host.id, { password, timeoutMs: PATIENCE_MS }));
}
