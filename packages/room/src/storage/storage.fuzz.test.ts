import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadWorld, openReplay, record } from '../index.ts';
import { corrupter, FUZZ_RUNS, FUZZ_TIMEOUT_MS } from '../testing/corrupt.ts';
import { Party } from '../testing/party.ts';
import { Coin, Hero, replicas } from './testing/sample-game.ts';

const FILE_ERRORS = ['damaged-file', 'incompatible-file'];

const save = () => readFileSync(new URL('testing/save-v1.bin', import.meta.url));

/** A few frames in which an entity comes, moves, jumps and goes. */
async function recordBusyMoment() {
  const party = new Party({}, { replicas });
  const room = await party.join('host');
  loadWorld(room, save());
  const recorder = record(room);
  const [hero] = room.all(Hero);
  const [coin] = room.all(Coin);
  for (const change of [
    () => room.spawn(Coin, { x: 9 }),
    () => Object.assign(hero, { x: 5, stats: { wins: 1, titles: ['new'] } }),
    () => hero.face.fill(9, 1, 2),
    () => hero.stats.titles.push('old', 'older'),
    () => hero.stats.titles.unshift('newest'),
    () => room.teleport(coin),
    () => room.despawn(coin),
  ]) {
    change();
    await party.network.advance(50);
  }
  return recorder.stop();
}

/** Damages a file's payload and then mends its frame, or the checksum would stop everything at the door. */
function* forgeries(file: Uint8Array) {
  const corrupt = corrupter();
  for (let run = 0; run < FUZZ_RUNS; run++) {
    const payload = corrupt(file.subarray(10, -4));
    const forged = Buffer.concat([file.subarray(0, 10), payload, Buffer.alloc(4)]);
    forged.writeUint32LE(payload.length, 6);
    forged.writeUint32LE(crc32(forged.subarray(0, -4)), forged.length - 4);
    yield forged;
  }
}

test('a forged save loads, or is refused with the world untouched', { timeout: FUZZ_TIMEOUT_MS }, async () => {
  const room = await new Party({}, { replicas }).join('host');
  let loaded = 0;
  for (const forged of forgeries(save())) {
    // A despawned entity is held until the end of its turn.
    await undefined;
    const before = room.replicas.all();
    try {
      loadWorld(room, forged);
      loaded++;
    } catch (error) {
      if (!FILE_ERRORS.includes(error.code) || !before.every((entity) => entity.isSpawned)) throw error;
    }
  }
  expect(loaded).toBeGreaterThan(FUZZ_RUNS / 50);
  expect(loaded).toBeLessThan(FUZZ_RUNS);
});

test('a forged recording plays, or is refused', { timeout: FUZZ_TIMEOUT_MS }, async () => {
  let played = 0;
  for (const recording of forgeries(await recordBusyMoment())) {
    try {
      const replay = openReplay(recording, { replicas });
      for (const share of [1, 0.3]) replay.seek(replay.durationMs * share);
      for (const hero of replay.all(Hero)) replay.smoothed(hero);
      played++;
    } catch (error) {
      if (!FILE_ERRORS.includes(error.code)) throw error;
    }
  }
  expect(played).toBeGreaterThan(FUZZ_RUNS / 50);
  expect(played).toBeLessThan(FUZZ_RUNS);
});
