import { expect, test } from 'vitest';
import { replicas } from './game.ts';
import { SimulatedSoak } from './simulated-soak.ts';
import { findDisagreement, judgeMemory } from './verdict.ts';

test.each([1, 2, 3, 4])('a room keeps its promises through a round of upsets (seed %i)', async (seed) => {
  const soak = new SimulatedSoak(seed);
  await soak.playRound();
  expect(Object.keys(soak.counts).length).toBeGreaterThan(7);
  expect(Math.max(...soak.members.map((member) => member.snapshot().messagesReceived))).toBeGreaterThan(100);
});

test('the soak notices a lost entity, a lost message and a forged one', async () => {
  const soak = new SimulatedSoak(1);
  await soak.playRound();
  const snapshots = () => soak.members.map((member) => member.snapshot());
  const guestIndex = soak.members.findIndex(({ room }) => !room.isHost);
  const { room } = soak.members[guestIndex];

  const short = snapshots();
  short[guestIndex].world.pop();
  expect(findDisagreement(short)).toMatch(/where the host has/);
  const lossy = snapshots();
  lossy[guestIndex].totals[room.hostId].sent[0]++;
  expect(findDisagreement(lossy)).toMatch(/reliable messages/);
  room.peer.send(Uint8Array.of(3, 0, 0, 0, 1, 0), { to: room.hostId });
  await soak.network.advance(1000);
  expect(
    snapshots()
      .flatMap(({ faults }) => faults)
      .join(),
  ).toMatch(/was damaged/);
});

test('the soak notices a lost world, though a player who is cut off still has it', async () => {
  const soak = new SimulatedSoak(1);
  soak.network.clock.setTimer(8000, () => {
    const [host, guest] = [true, false].map((isHost) => soak.members.find(({ room }) => room.isHost === isHost).room);
    soak.network.partition([guest.id]);
    soak.network.clock.setTimer(14_000, () => soak.network.heal());
    for (const crate of host.all(replicas[1])) host.despawn(crate);
  });
  await expect(soak.playRound()).rejects.toThrow(/crates are left/);
});

test('the soak tells a leak from a larger crowd', () => {
  const run = (crowds: number[], leakBytesPerRound: number) =>
    crowds.map((members, round) => ({ members, bytes: 2e6 * members + leakBytesPerRound * round }));
  const growing = [3, 3, 3, 3, 3, 8, 8, 8, 8];
  const shrinking = [8, 8, 8, 8, 8, 8, 8, 3, 3];
  expect(judgeMemory(run(growing, 0))).toBe('memory changed by 0.0 MB');
  expect(() => judgeMemory(run(shrinking, 2e6))).toThrow('memory changed by 6.0 MB');
  expect(judgeMemory(run([3, 3], 9e6))).toBe('too short to judge memory');
});
