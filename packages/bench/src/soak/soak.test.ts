import { expect, test } from 'vitest';
import { SimulatedSoak } from './simulated-soak.ts';
import { findDisagreement, findLeak } from './verdict.ts';

test.each([1, 2, 3, 4])('a room keeps its promises through a round of upsets (seed %i)', async (seed) => {
  const soak = new SimulatedSoak(seed);
  await soak.playRound();
  expect(Object.keys(soak.counts).length).toBeGreaterThan(7);
  expect(Math.max(...soak.members.map((member) => member.snapshot().messagesReceived))).toBeGreaterThan(100);
});

test('the soak notices a lost entity, a lost message, a forged one and a leak', async () => {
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
  expect(findLeak([9e6, 9e6, 9e6, 9e6, 14e6, 14e6])).toMatch(/grew by 5.0 MB/);
});
