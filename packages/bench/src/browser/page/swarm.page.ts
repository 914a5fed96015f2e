import type { Peer } from 'rallynet/peer';
import { ReplicaManager } from 'rallynet/replica';
import { Playback, replicaTypeOf } from '../../workloads/playback.ts';
import { swarm } from '../../workloads/swarm.ts';
import { sharedNowMs, sleep } from './channel.ts';
import { openPeer } from './peer-line.ts';

/** Where every unit stood on the client at one moment: x and y, in the order of the workload's ids. */
export interface Sighting {
  atMs: number;
  positions: number[];
}

/** Not a multiple of the tick, so that sightings fall evenly between snapshots. */
const SIGHTING_INTERVAL_MS = 137;

const still = swarm({ ticks: 1 });
const Unit = replicaTypeOf(still);
const manager = (role: 'server' | 'client'): ReplicaManager =>
  new ReplicaManager({ role, replicas: [Unit], tickRate: still.rate });

let peer: Peer;
let world: ReplicaManager;
let playback: Playback;
const sightings: { atMs: number; positions: Float64Array }[] = [];
let isWatching = false;

/** Hosts the swarm, standing still at its first frame. */
export async function host(ticks: number): Promise<void> {
  peer = await openPeer('swarm', 'sender');
  world = manager('server');
  peer.attachPlugin(world);
  playback = new Playback(world, Unit, swarm({ ticks }));
  playback.play(0);
}

/** Resolves once the whole swarm has arrived. */
export async function join(): Promise<void> {
  peer = await openPeer('swarm', 'receiver');
  world = manager('client');
  peer.attachPlugin(world);
  await peer.connect('sender');
  while (world.all(Unit).length < still.frames[0].size) await sleep(20);
}

/** Plays a frame at each tick. Resolves to when each was played, and the rate of what was sent. */
export async function play(ticks: number): Promise<{ playedAtMs: number[]; bytesPerSecond: number }> {
  const bytesSent = (): number => peer.getStatistics('receiver')?.bytesSent ?? Number.NaN;
  const bytesBefore = bytesSent();
  const playedAtMs = [sharedNowMs()];
  await new Promise<void>((resolve) => {
    world.on('tick', () => {
      if (playedAtMs.length === ticks) return resolve();
      playback.play(playedAtMs.push(sharedNowMs()) - 1);
    });
  });
  return { playedAtMs, bytesPerSecond: (1000 * (bytesSent() - bytesBefore)) / (sharedNowMs() - playedAtMs[0]) };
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
