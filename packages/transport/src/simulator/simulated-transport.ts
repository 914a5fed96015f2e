import type { Link } from '../contract/link.ts';
import type { Roster } from '../contract/roster.ts';
import type { Transport, TransportListener } from '../contract/transport.ts';
import { MAX_OFFLINE_BYTES } from '../webrtc/messages.ts';
import { type SimulatorErrorCode, simulatorError } from './errors.ts';
import type { Fabric } from './fabric.ts';
import { Machine } from './machine.ts';
import { type Random, seededRandom } from './random.ts';
import { type LinkEnd, SimulatedLink } from './simulated-link.ts';
import type { SimulatedRoster, SimulatedSignaling } from './simulated-signaling.ts';

const RETRY_INTERVAL_MS = 250;
const ENTER_TIMEOUT_MS = 10_000;
/** Clocks start up to this far apart, as real ones do, so that code which compares them directly fails in tests. */
const MAX_CLOCK_ORIGIN_MS = 1_000_000;

/** What the endpoints of one network share. */
export interface SharedMedium {
  readonly fabric: Fabric;
  readonly signaling: SimulatedSignaling;
  readonly endpoints: Map<string, SimulatedTransport>;
}

/** One endpoint of a simulated network. */
export class SimulatedTransport implements Transport, LinkEnd {
  readonly address: string;
  readonly localAddresses: readonly string[];
  readonly clock: Machine;
  readonly links: Set<SimulatedLink> = new Set();
  readonly #medium: SharedMedium;
  readonly #dedicated: boolean;
  readonly #random: Random;
  readonly #abortPending = new Set<() => void>();
  #listener: TransportListener | undefined;
  #roster: SimulatedRoster | undefined;

  constructor(medium: SharedMedium, address: string, dedicated: boolean) {
    const { time, seed } = medium.fabric;
    this.address = address;
    this.localAddresses = [address];
    this.#medium = medium;
    this.#dedicated = dedicated;
    // The time is part of the label, so that an endpoint which restarts under its old name draws new numbers.
    this.#random = seededRandom(seed, `${address}@${time.now()}`);
    this.clock = new Machine(time, Math.floor(this.#random() * MAX_CLOCK_ORIGIN_MS));
  }

  get isInUse(): boolean {
    return !this.clock.crashed && (this.#listener ?? this.#roster) !== undefined;
  }

  get isListening(): boolean {
    return !this.clock.crashed && this.#listener !== undefined;
  }

  randomBytes(length: number): Uint8Array {
    return Uint8Array.from({ length }, () => this.#random() * 256);
  }

  async open(listener: TransportListener): Promise<void> {
    this.#claimAddress();
    this.#listener = listener;
  }

  async enterRoom(name: string): Promise<Roster> {
    if (this.#roster) throw simulatorError('invalid-state', 'Close the transport first.');
    this.#claimAddress();
    const { signaling } = this.#medium;
    const delayMs = signaling.delayMs(this.address);
    return this.#retry('signaling-unreachable', 'signaling', delayMs, ENTER_TIMEOUT_MS, () => {
      if (!signaling.reaches(this.address)) return undefined;
      this.#roster = signaling.enter(name, this.address, this.#dedicated, this.clock);
      return this.#roster;
    });
  }

  dial(address: string, timeoutMs: number): Promise<Link> {
    const { fabric, signaling, endpoints } = this.#medium;
    return this.#retry(
      'no-answer',
      `"${address}"`,
      fabric.conditionsOf(this.address, address).latencyMs,
      timeoutMs,
      () => {
        const remote = endpoints.get(address);
        if (!remote?.isListening || fabric.isCut(this.address, address)) return undefined;
        if (this.#roster && fabric.isWebRtc) {
          const canSignal = signaling.reaches(this.address) && signaling.reaches(address);
          if (!canSignal || remote.#roster?.room !== this.#roster.room) return undefined;
        }
        const [ours, theirs] = SimulatedLink.pair(fabric, this, remote);
        remote.clock.post(0, () => remote.#listener?.onLink(theirs));
        return ours;
      },
    );
  }

  sendOffline(address: string, data: Uint8Array): void {
    const { fabric, endpoints } = this.#medium;
    const remote = endpoints.get(address);
    if (data.length > MAX_OFFLINE_BYTES || this.clock.crashed) return;
    const delaysMs = fabric.route(this.address, address).sendDatagram(data.length);
    if (fabric.isCut(this.address, address)) return;
    for (const delayMs of delaysMs) remote?.receiveOffline(this.address, new Uint8Array(data), delayMs);
  }

  receiveOffline(from: string, data: Uint8Array, delayMs: number): void {
    this.clock.setTimer(delayMs, () => this.#listener?.onOffline(from, data));
  }

  /** Stops for good, and lets go of the program, so that a long run does not keep every dead one in memory. */
  crash(): void {
    this.clock.crashed = true;
    this.#abortPending.clear();
    this.#listener = undefined;
    if (this.#roster) this.#roster.listener = undefined;
    for (const link of this.links) link.deafen();
  }

  close(): void {
    for (const abort of this.#abortPending) abort();
    for (const link of this.links) link.close();
    if (this.#roster) this.#medium.signaling.leave(this.#roster);
    this.#roster = undefined;
    this.#listener = undefined;
  }

  #claimAddress(): void {
    const holder = this.#medium.endpoints.get(this.address);
    if (holder !== this && holder?.isInUse) {
      throw simulatorError('id-taken', `"${this.address}" is in use on this network. Pick another name.`);
    }
    this.#medium.endpoints.set(this.address, this);
  }

  /** Makes `attempt` at the far end until it gives a result, which then travels back. */
  #retry<T>(
    code: SimulatorErrorCode,
    target: string,
    oneWayMs: number,
    timeoutMs: number,
    attempt: () => T | undefined,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      const settle = (finish: () => void): void => {
        timer.cancel();
        deadline.cancel();
        this.#abortPending.delete(abort);
        finish();
      };
      const abort = (): void => settle(() => reject(simulatorError('closed', 'The transport was closed.')));
      const tryOnce = (): void => {
        const result = attempt();
        if (result) deadline.cancel();
        timer = result
          ? this.clock.setTimer(oneWayMs, () => settle(() => resolve(result)))
          : this.clock.setTimer(RETRY_INTERVAL_MS, tryOnce);
      };
      let timer = this.clock.setTimer(oneWayMs, tryOnce);
      const deadline = this.clock.setTimer(timeoutMs, () =>
        settle(() => reject(simulatorError(code, `No answer from ${target}. Is it open, and not cut off?`))),
      );
      this.#abortPending.add(abort);
    });
  }
}
