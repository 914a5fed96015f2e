import { SimulatedNetwork, type SimulatedNetworkOptions } from '@rallynet/transport/simulator';
import { expect } from 'vitest';
import { type InitializeOptions, Peer, type PeerEvents } from '../index.ts';

export const MEDIA = ['webrtc', 'udp'] as const;

/** An active peer that takes calls. `prepare` runs before it is initialized. */
export async function addPeer(
  network: SimulatedNetwork,
  name: string,
  { prepare, ...options }: Partial<InitializeOptions> & { prepare?(peer: Peer): void } = {},
) {
  const peer = new Peer(network.transport(name));
  prepare?.(peer);
  await peer.initialize({ maxConnections: 8, ...options });
  peer.setMaximumIncomingConnections(8);
  return peer;
}

/** Peers 'a' and 'b', not yet connected. */
export async function twoPeers(conditions: SimulatedNetworkOptions = {}, options?: Parameters<typeof addPeer>[2]) {
  const network = new SimulatedNetwork({ latencyMs: 50, ...conditions });
  return { network, a: await addPeer(network, 'a', options), b: await addPeer(network, 'b', options) };
}

/** Peers 'a' and 'b', of which 'a' has called 'b'. */
export async function connectedPair(...args: Parameters<typeof twoPeers>) {
  const pair = await twoPeers(...args);
  await pair.network.run(pair.a.connect('b'));
  return pair;
}

/** Collects an event's payloads. */
export function record<Name extends keyof PeerEvents>(peer: Peer, name: Name) {
  const events: Parameters<PeerEvents[Name]>[0][] = [];
  peer.on(name as 'packet', (event) => events.push(event as never));
  return events;
}

/** A payload that is derived from its number, so that it checks itself. */
export function numbered(number: number, length = 8) {
  const data = new Uint8Array(length);
  new DataView(data.buffer).setUint32(0, number);
  for (let at = 4; at < length; at++) data[at] = Math.imul(number + at, 0x9e3779b1) >>> 24;
  return data;
}

export function numberOf(data: Uint8Array) {
  const number = new DataView(data.buffer, data.byteOffset).getUint32(0);
  if (Buffer.compare(data, numbered(number, data.length))) throw new Error(`Payload ${number} is corrupt.`);
  return number;
}

export function range(count: number) {
  return Array.from({ length: count }, (_, index) => index);
}

/** The code that a promise rejects with, or 'resolved'. */
export function outcomeOf(network: SimulatedNetwork, promise: Promise<unknown>) {
  return network.run(
    promise.then(
      () => 'resolved',
      (error) => error.code,
    ),
  );
}

export function withCode(code: string) {
  return expect.objectContaining({ name: 'RallynetError', code });
}
