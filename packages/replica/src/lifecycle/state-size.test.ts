import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { MAX_LENGTH, MAX_PLAYER_STATE_BYTES } from '../limits.ts';
import { copyOf, mesh, type Party, star } from '../testing/party.ts';

const Diary = defineReplica('Diary', { pages: field.array(field.string()) });
const Picture = defineReplica('Picture', { text: field.string({ maxLength: MAX_LENGTH }) });
const replicas = [Diary, Picture];

const PAGE = '語'.repeat(4096);
/** What a page counts for: its item, its string, and two bytes a character. */
const PAGE_BYTES = 6 + 6 + 2 * PAGE.length;
const PAGES_THAT_FIT = Math.floor((MAX_PLAYER_STATE_BYTES - 12) / PAGE_BYTES);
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

it("adds up a player's entities, but not those of different players", async () => {
  const { party, server, a, b } = await star({ replicas });
  for (const player of [a, b]) await fill(party, player.spawn(Diary), 1024);
  expect(party.trouble).toEqual([]);
  await fill(party, a.spawn(Diary), 1024);
  expect([server.drops, b.drops]).toEqual([[TOO_MUCH], []]);
});

it('counts what a spawn carries', async () => {
  const Poster = defineReplica('Poster', {
    text: field.string({ maxLength: MAX_LENGTH, default: 'x'.repeat(MAX_LENGTH) }),
  });
  const { party, server, a } = await star({ replicas: [Poster] });
  for (let count = 0; count < 7; count++) a.spawn(Poster);
  await party.settle();
  expect(party.trouble).toEqual([]);
  a.spawn(Poster);
  await party.settle();
  expect(server.drops).toEqual([TOO_MUCH]);
});

it('counts a change that is too large for a datagram', async () => {
  const { party, server, a } = await star({ replicas });
  await fill(party, a.spawn(Diary), PAGES_THAT_FIT);
  const picture = a.spawn(Picture);
  await party.settle();
  expect(party.trouble).toEqual([]);
  picture.text = 'x'.repeat(8192);
  await party.settle();
  expect(server.drops).toEqual([TOO_MUCH]);
});

it('counts an entity that has shrunk at its largest, since its history still holds that', async () => {
  const { party, server, a } = await star({ replicas });
  const first = a.spawn(Diary);
  await fill(party, first, 1024);
  first.pages = [];
  await fill(party, a.spawn(Diary), 1024);
  expect(server.drops).toEqual([TOO_MUCH]);
});

it('lets a player replace a large entity any number of times', async () => {
  const { party, server, a } = await star({ replicas });
  for (let round = 0; round < 4; round++) {
    const diary = a.spawn(Diary);
    await fill(party, diary, 1024);
    expect(copyOf(server, diary).pages.at(-1)).toBe(PAGE);
    a.despawn(diary);
    await party.settle();
  }
  expect(party.trouble).toEqual([]);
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
