import type { Clock, Link, LinkListener, Transport } from 'rallynet/transport';
import { cpuMs, median } from '../harness/measure.ts';

let probeMs: number | undefined;

/** Adds up the CPU time of one side of a connection, where both sides share a process. */
export class Meter {
  #totalMs = 0;
  #running = false;

  /** Runs `work` on this meter. */
  run<T>(work: () => T): T {
    if (this.#running) return work();
    probeMs ??= median(Array.from({ length: 2001 }, () => -cpuMs() + cpuMs()));
    this.#running = true;
    const startMs = cpuMs();
    try {
      return work();
    } finally {
      this.#totalMs += cpuMs() - startMs - probeMs;
      this.#running = false;
    }
  }

  /** The milliseconds since the last call, less the cost of reading the clock. */
  take(): number {
    const totalMs = this.#totalMs;
    this.#totalMs = 0;
    return totalMs;
  }
}

function meterLink(link: Link, meter: Meter): Link {
  const listen = link.listen.bind(link);
  link.listen = (listener: LinkListener): void =>
    listen({
      onDatagram: (data) => meter.run(() => listener.onDatagram(data)),
      onOrdered: (data) => meter.run(() => listener.onOrdered(data)),
      onReady: () => meter.run(() => listener.onReady()),
      onPathChange: () => listener.onPathChange(),
      onClose: () => listener.onClose(),
    });
  return link;
}

/**
 * Puts everything that a transport's timers and links set off on `meter`. A peer does no I/O of its own, so that is
 * all of its work: ticks, encoding, decoding, acknowledgements and handing datagrams to the network.
 */
export function meterTransport(transport: Transport, meter: Meter): Transport {
  const clock: Clock = {
    now: () => transport.clock.now(),
    setTimer: (delayMs, callback) => transport.clock.setTimer(delayMs, () => meter.run(callback)),
    defer: (callback) => transport.clock.defer(() => meter.run(callback)),
  };
  return {
    clock,
    get address(): string {
      return transport.address;
    },
    get localAddresses(): readonly string[] {
      return transport.localAddresses;
    },
    randomBytes: (length) => transport.randomBytes(length),
    open: (listener) =>
      transport.open({
        onLink: (link) => listener.onLink(meterLink(link, meter)),
        onOffline: (from, data) => listener.onOffline(from, data),
        allowsAddressMigration: () => listener.allowsAddressMigration(),
      }),
    dial: async (address, timeoutMs) => meterLink(await transport.dial(address, timeoutMs), meter),
    sendOffline: (address, data) => transport.sendOffline(address, data),
    close: () => transport.close(),
  };
}
