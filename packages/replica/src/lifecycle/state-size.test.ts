import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { MAX_LENGTH, MAX_PLAYER_ENTITY_BYTES } from '../limits.ts';
import { copyOf, mesh, type Party, star } from '../testing/party.ts';

const Diary = defineReplica('Diary', { pages: field.array(field.string()) });
const replicas = [Diary];

const PAGE = '語'.repeat(4096);
/** What a page counts for: its item, its string, and two bytes a character. */
const PAGE_BYTES = 6 + 6 + 2 * PAGE.length;
const PAGES_THAT_FIT = Math.floor((MAX_PLAYER_ENTITY_BYTES - 12) / PAGE_BYTES);
const TOO_MUCH = expect.stringContaining('15 MiB');

/** Writes `count` pages, doubling them at each step. Each is a copy of one already sent, and so costs few bytes. */
async function fill(party: Party, { pages }: { pages: string[] }, count: number) {
  pages.push(PAGE, ...Array(count - 1).fill(''));
  for (let filled = 1; filled < 2 * count; filled *= 2) {
    pages.fill(PAGE, 0, filled);
    await party.settle(300);
  }
}

it('drops a player whose entity grows too large to pass on, and still lets newcomers in', async () => {
  const { party, network, server, a } = await star({ replicas });
  await fill(party, a.spawn(Diary), 4096);
  expect(network.bytesSent('a')).toBeLessThan(100_000);
  expect([server.drops, server.connections.map(({ address }) => address)]).toEqual([[TOO_MUCH], ['b']]);
  await party.join('c');
});

it('passes the largest entity that a player can make on to a newcomer', async () => {
  const { party, a } = await star({ replicas });
  await fill(party, a.spawn(Diary), PAGES_THAT_FIT);
  const [{ pages }] = (await party.join('c')).all(Diary);
  expect([pages.filter((page) => page === PAGE).length, party.trouble]).toEqual([PAGES_THAT_FIT, []]);
});

it('refuses one page more', async () => {
  const { party, server, a } = await star({ replicas });
  await fill(party, a.spawn(Diary), PAGES_THAT_FIT + 1);
  expect(server.drops).toEqual([TOO_MUCH]);
});

it('counts each entity by itself', async () => {
  const { party, a } = await star({ replicas });
  for (let count = 0; count < 3; count++) await fill(party, a.spawn(Diary), PAGES_THAT_FIT);
  expect(party.trouble).toEqual([]);
});

it.each([
  [7, []],
  [8, [TOO_MUCH]],
])('counts what a spawn carries: %i long texts', async (count, drops) => {
  const text = field.string({ maxLength: MAX_LENGTH, default: 'x'.repeat(MAX_LENGTH) });
  const Poster = defineReplica(
    'Poster',
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`t${at}`, text])),
  );
  const { party, server, a } = await star({ replicas: [Poster] });
  a.spawn(Poster);
  await party.settle();
  expect(server.drops).toEqual(drops);
});

it('counts a change that is too large for a datagram', async () => {
  const { party, server, a } = await star({ replicas });
  const diary = a.spawn(Diary);
  await fill(party, diary, PAGES_THAT_FIT);
  diary.pages.push('文'.repeat(PAGE.length));
  await party.settle();
  expect(server.drops).toEqual([TOO_MUCH]);
});

it("does not limit the host's world", async () => {
  const { party, server, a } = await star({ replicas });
  const diary = server.spawn(Diary);
  await fill(party, diary, 4096);
  expect([copyOf(a, diary).pages.at(-1), party.trouble]).toEqual([PAGE, []]);
});

it('holds for each peer of a mesh', async () => {
  const { party, a, b, c } = await mesh({ replicas });
  await fill(party, a.spawn(Diary), 2048);
  expect([b.drops, c.drops]).toEqual([[TOO_MUCH], [TOO_MUCH]]);
});
