import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { compensateLag, defineReplica, field, type Replica } from '../index.ts';
import { Party, Player, position } from '../testing/party.ts';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

test('a despawn listener sees an entity where it was drawn, and later code its last state', async () => {
  const party = new Party();
  const [host, guest] = await party.gather(2);
  const runner = host.spawn(Player);
  host.on('tick', () => (runner.x += 10));
  await party.network.advance(200);
  const [copy] = guest.all(Player);
  guest.on('tick', () => guest.smoothed(copy));
  await party.network.advance(2000);
  const drawnX = new Promise<number>((resolve) => guest.once('despawn', () => resolve(guest.smoothed(copy).x)));
  host.despawn(runner);
  const behind = copy.x - (await party.network.run(drawnX));
  expect(behind).not.toBe(0);
  expect(Math.abs(behind)).toBeLessThan(30);
  await party.network.advance(1000);
  expect(guest.smoothed(copy).x).toBe(copy.x);
});

test.each(['smoothing', 'lag compensation'])('%s lets go of a trail of despawned entities', async (feature) => {
  const Segment = defineReplica('Segment', { x: position(), previous: field.ref() });
  const party = new Party(undefined, { replicas: [Segment] });
  const rooms = await party.gather(2);
  const [host, guest] = rooms;
  const despawned: WeakRef<Replica>[] = [];
  for (const room of rooms) {
    room.on('despawn', (entity) => despawned.push(new WeakRef(entity)));
    if (feature === 'lag compensation') compensateLag(room, { replicas: [Segment] });
  }
  if (feature === 'smoothing') guest.on('tick', () => guest.all(Segment).map((each) => guest.smoothed(each)));
  host.on('tick', () => {
    const trail = host.all(Segment);
    for (const segment of trail) segment.x++;
    host.spawn(Segment, { previous: trail.at(-1) });
    if (trail.length > 8) host.despawn(trail[0]);
  });
  await party.network.advance(15_000);
  // A WeakRef holds its target until the present job ends.
  await new Promise(setImmediate);
  collectGarbage();
  expect(despawned.length).toBeGreaterThan(500);
  expect(despawned.filter((entity) => entity.deref()).length).toBeLessThan(20);
});
