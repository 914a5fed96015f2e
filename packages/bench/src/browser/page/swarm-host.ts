import type { Peer } from 'rallynet/peer';
import { ReplicaManager } from 'rallynet/replica';
import { Playback, replicaTypeOf, type WorkloadType } from '../../workloads/playback.ts';
import { swarm } from '../../workloads/swarm.ts';
import { sharedNowMs } from './channel.ts';

const still = swarm({ ticks: 1 });

export const Unit: WorkloadType = replicaTypeOf(still);
export const UNIT_COUNT: number = still.frames[0].size;

/** When each frame was played, and the rate of what was sent. */
export interface Played {
  playedAtMs: number[];
  bytesPerSecond: number;
}

export function swarmWorld(role: 'server' | 'client'): ReplicaManager {
  return new ReplicaManager({ role, replicas: [Unit], tickRate: still.rate });
}

/** Hosts the swarm, in a tab or in Node. It stands still at its first frame until `play`. */
export class SwarmHost {
  readonly #peer: Peer;
  readonly #ticks: number;
  readonly #world = swarmWorld('server');
  readonly #playback: Playback;

  constructor(peer: Peer, ticks: number) {
    this.#peer = peer;
    this.#ticks = ticks;
    peer.attachPlugin(this.#world);
    this.#playback = new Playback(this.#world, Unit, swarm({ ticks }));
    this.#playback.play(0);
  }

  /** Plays a frame at each tick. */
  async play(): Promise<Played> {
    const bytesSent = (): number => this.#peer.getStatistics('receiver')?.bytesSent ?? Number.NaN;
    const bytesBefore = bytesSent();
    const playedAtMs = [sharedNowMs()];
    await new Promise<void>((resolve) => {
      this.#world.on('tick', () => {
        if (playedAtMs.length === this.#ticks) return resolve();
        this.#playback.play(playedAtMs.push(sharedNowMs()) - 1);
      });
    });
    return { playedAtMs, bytesPerSecond: (1000 * (bytesSent() - bytesBefore)) / (sharedNowMs() - playedAtMs[0]) };
  }
}
