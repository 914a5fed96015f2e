import type { Workload } from '../workloads/workload.ts';
import { GameServer } from './game-server.ts';
import { LATENCY_MS, SimulatedGame } from './simulated-game.ts';

/** Ticks left out of an average, while the world downloads. */
export const WARMUP_TICKS = 20;

/** The most that each workload may cost one client, in bytes that the server hands the network. */
export const BYTE_TARGETS = { swarm: 1550, drowsySwarm: 230, cubes: 660, join: 8000, growthAtLoss: 4 / 3 };

/** The share of datagrams lost, each way, for `growthAtLoss`. */
export const LOSS = 0.05;

/** What one client cost, and whether it kept up. */
export interface WireSize {
  bytesPerTick: number;
  /** Entities that were out of date when their tick should have arrived, added up over the averaged ticks. */
  staleOnArrival: number;
  /** Entities that were still wrong two seconds after the last frame. */
  staleAtEnd: number;
}

/** Plays a whole workload to one client, and counts every byte that the server sends. */
export async function measureWireSize(workload: Workload, loss = 0): Promise<WireSize> {
  const game = new SimulatedGame((transport) => new GameServer(transport, workload), loss);
  const ticks = workload.frames.length;
  const bytesBefore: number[] = [];
  let staleOnArrival = 0;
  let playing = false;
  await game.server.start(() => {
    if (!playing) return;
    const tick = bytesBefore.push(game.bytesSent) - 1;
    if (tick >= ticks) return;
    game.server.playback.play(tick);
    if (tick < WARMUP_TICKS || loss > 0) return;
    game.countStaleOnArrival(tick, (stale) => {
      staleOnArrival += stale;
    });
  });
  await game.join();
  playing = true;
  await game.advance(ticks + 2 * workload.rate);
  return {
    bytesPerTick: (bytesBefore[ticks] - bytesBefore[WARMUP_TICKS]) / (ticks - WARMUP_TICKS),
    staleOnArrival,
    staleAtEnd: game.countStale(ticks - 1),
  };
}

/** Plays a workload to its end, with nobody or one client watching, and lets it come to rest. */
async function playToRest(workload: Workload, watched: boolean): Promise<SimulatedGame> {
  const game = new SimulatedGame((transport) => new GameServer(transport, workload));
  await game.server.start((tick) => {
    if (tick < workload.frames.length) game.server.playback.play(tick);
  });
  if (watched) await game.join();
  await game.advance(workload.frames.length + 2 * workload.rate);
  return game;
}

/** Every byte of joining a workload's last frame: the handshake, the download, and a second more for any stragglers. */
export async function measureJoin(workload: Workload): Promise<{ bytes: number; stale: number }> {
  const game = await playToRest(workload, false);
  await game.join();
  await game.network.advance(1000 + LATENCY_MS);
  return { bytes: game.bytesSent, stale: game.countStale(workload.frames.length - 1) };
}

/** The bytes sent in `durationMs`, once a workload has stopped moving. */
export async function measureRest(workload: Workload, durationMs: number): Promise<number> {
  const game = await playToRest(workload, true);
  const before = game.bytesSent;
  await game.network.advance(durationMs);
  return game.bytesSent - before;
}
