import type { ReplicaManager } from 'rallynet/replica';
import { webRtcTransport } from 'rallynet/transport';
import { sharedNowMs, sleep } from './channel.ts';
import { openPeer } from './peer-line.ts';
import { type Played, SwarmHost, swarmWorld, UNIT_COUNT, Unit } from './swarm-host.ts';

/** Where every unit stood on the client at one moment: x and y, in the order of the workload's ids. */
export interface Sighting {
  atMs: number;
  positions: number[];
}

/** Not a multiple of the tick, so that sightings fall evenly between snapshots. */
const SIGHTING_INTERVAL_MS = 137;

let swarmHost: SwarmHost;
let world: ReplicaManager;
const sightings: { atMs: number; positions: Float64Array }[] = [];
let isWatching = false;

/** Hosts the swarm in this tab. */
export async function host(ticks: number): Promise<void> {
  swarmHost = new SwarmHost(await openPeer('swarm', 'sender'), ticks);
}

export const play = (): Promise<Played> => swarmHost.play();

/** Keeps this tab's address from a host in Node, which would otherwise go round the relay. */
function hideCandidates(): void {
  globalThis.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(configuration?: RTCConfiguration) {
      super(configuration);
      this.addEventListener('icecandidate', (event) => event.stopImmediatePropagation());
    }
  };
}

/** Resolves once the whole swarm has arrived, from another tab, or from the Node host at `signaling`. */
export async function join(signaling?: string): Promise<void> {
  if (signaling) hideCandidates();
  const peer = await openPeer('swarm', 'receiver', (options) => webRtcTransport({ ...options, signaling }));
  world = swarmWorld('client');
  peer.attachPlugin(world);
  await peer.connect('sender');
  while (world.all(Unit).length < UNIT_COUNT) await sleep(20);
}

/** Looks at every unit again and again, until `stopWatching`. */
export async function watch(): Promise<void> {
  const units = world.all(Unit).sort((a, b) => a.networkId - b.networkId);
  isWatching = true;
  while (isWatching) {
    const positions = new Float64Array(2 * units.length);
    for (const [index, unit] of units.entries()) positions.set([Number(unit.x), Number(unit.y)], 2 * index);
    sightings.push({ atMs: sharedNowMs(), positions });
    await sleep(SIGHTING_INTERVAL_MS);
  }
}

/** Returns the sightings as JSON, which leaves a page far faster than an array does. */
export function stopWatching(): string {
  isWatching = false;
  return JSON.stringify(sightings.map(({ atMs, positions }): Sighting => ({ atMs, positions: [...positions] })));
}
