import { describe, expect, test } from 'vitest';
import { eventually, join, outcome, rawClient, testServer } from '../../testing/clients.ts';
import type { TestServer } from '../../testing/index.ts';
import { freezeRates } from '../../testing/time.ts';

const limits = { connectsPerSecond: 30 };
const hostKey = 'k'.repeat(16);
const TEN_THEN_REFUSED = [...Array(10).fill(false), true, true];

const resumeWith = (joinCode?: string) => ({
  joinedAtMs: 0,
  size: 1,
  settings: { capacity: 2, listed: false, metadata: {}, joinCode },
});

const resumeOfRoom = (index: number) => ({ room: `${index}`, resume: resumeWith(`${index}`.padStart(6, 'A')) });

/** Opened before any guess is charged, so that the limit on new connections does not stop them. */
const twelveClients = (server: TestServer) => Promise.all(Array.from({ length: 12 }, () => rawClient(server)));

/** Which of twelve requests, each with a connection of its own, were refused for the rate. */
async function limited(server: TestServer, requestAt: (index: number) => object, type = 'join') {
  const answers = [];
  for (const [index, client] of (await twelveClients(server)).entries()) {
    client.send(type, { version: 1, room: 'room', token: crypto.randomUUID(), ...requestAt(index) });
    await eventually(() => expect(client.messages).not.toEqual([]));
    answers.push(client.messages[0][1] === 'rate-limited');
  }
  return answers;
}

const lastIs = (right: string, index: number) => (index === 11 ? right : `guess ${index}`);

describe('after ten wrong guesses, a right one and a wrong one get the same answer', () => {
  test.each([
    ['a join', {}, {}],
    ['a resume', {}, { resume: resumeWith() }],
    ['a quick match', { quickMatch: true }, { quickMatch: true }],
  ])('for a password, by %s', async (_, made, asked) => {
    freezeRates();
    const server = await testServer({ limits });
    await join(server, 'room', { password: 'right', ...made });
    expect(await limited(server, (index) => ({ password: lastIs('right', index), ...asked }))).toEqual(
      TEN_THEN_REFUSED,
    );
  });

  test('for a host key', async () => {
    freezeRates();
    const server = await testServer({ limits, hostKey });
    expect(await limited(server, (index) => ({ hostKey: lastIs(hostKey, index) }))).toEqual(TEN_THEN_REFUSED);
  });

  test.each(['join', 'list'])('for a token, by a %s, and the hook is spared', async (type) => {
    freezeRates();
    const asked: unknown[] = [];
    const server = await testServer({ limits, authenticate: ({ auth }) => asked.push(auth) > 0 && auth === 'right' });
    expect(await limited(server, (index) => ({ auth: lastIs('right', index) }), type)).toEqual(TEN_THEN_REFUSED);
    expect(asked).toHaveLength(10);
  });

  test.each(['join', 'list'])('for tokens that the hook has all at once, by a %s', async (type) => {
    freezeRates();
    const pending: ((result: boolean) => void)[] = [];
    const server = await testServer({ limits, authenticate: () => new Promise((done) => pending.push(done)) });
    const clients = await twelveClients(server);
    for (const [index, client] of clients.entries()) {
      client.send(type, { version: 1, room: 'room', token: crypto.randomUUID() });
      await eventually(() => expect(pending).toHaveLength(index + 1));
    }
    const answers = [];
    for (const [index, client] of clients.entries()) {
      pending[index](index === 11);
      answers.push((await client.refusal()) === 'rate-limited');
    }
    expect(answers).toEqual(TEN_THEN_REFUSED);
  });

  test('for passwords that wait together for a room to come back', async () => {
    const advance = freezeRates();
    let asked = 0;
    const server = await testServer({ limits, settleMs: 1, authenticate: () => ++asked > 0 });
    await (await rawClient(server)).join({ password: 'right', resume: resumeWith() });
    const answers = (await twelveClients(server)).map((client) => client.join({ password: 'guess' }));
    await eventually(() => expect(asked).toBe(13));
    advance(1);
    expect((await Promise.all(answers)).filter((answer) => answer === 'wrong-password')).toHaveLength(10);
  });

  test('for a join code, by a resume that would learn whether it is free', async () => {
    const advance = freezeRates();
    const server = await testServer({ limits });
    advance(15_000);
    expect(await limited(server, resumeOfRoom)).toEqual(TEN_THEN_REFUSED);
  });
});

describe('a guesser that hangs up before the refusal pays all the same', () => {
  test('for a join code', async () => {
    const advance = freezeRates();
    const server = await testServer({ limits });
    for (const client of await twelveClients(server)) {
      client.send('join', { version: 1, room: '', token: crypto.randomUUID(), joinCode: 'AAAAAA' });
      client.send('leave');
      await client.closed;
    }
    expect(await outcome(join(server))).toBe('rate-limited');
    // Only ten were looked up, so the address owes less than a second.
    advance(1000);
    expect(await outcome(join(server))).toBe('joined');
  });

  test('for a token', async () => {
    freezeRates();
    const pending: ((result: boolean) => void)[] = [];
    const server = await testServer({
      limits,
      authenticate: ({ auth }) => !auth || new Promise((done) => pending.push(done)),
    });
    for (const client of await twelveClients(server)) {
      client.send('join', { version: 1, room: 'room', token: crypto.randomUUID(), auth: 'guess' });
      client.send('leave');
      await client.closed;
    }
    for (const answer of pending) answer(false);
    expect(await outcome(join(server))).toBe('rate-limited');
  });
});

describe('it is no guess', () => {
  test('to bring the right code and password', async () => {
    freezeRates();
    const server = await testServer({ limits });
    const { joinCode } = (await join(server, 'room', { issueJoinCode: true, password: 'x' })).roster;
    expect(await limited(server, () => ({ joinCode, password: 'x' }))).not.toContain(true);
  });

  test.each([undefined, 'x'])('to start a room in a pool that has full ones, with password %s', async (password) => {
    freezeRates();
    const server = await testServer({ limits });
    await join(server, 'room', { quickMatch: true, password: 'other' });
    expect(await limited(server, () => ({ quickMatch: true, capacity: 1, password }))).not.toContain(true);
  });

  test('to bring a room back with its code after a restart', async () => {
    freezeRates();
    const server = await testServer({ limits });
    expect(await limited(server, resumeOfRoom)).not.toContain(true);
  });

  test('for a dedicated host to bring its rooms back with their codes, however late', async () => {
    const advance = freezeRates();
    const server = await testServer({ limits, hostKey });
    advance(15_000);
    expect(await limited(server, (index) => ({ ...resumeOfRoom(index), hostKey }))).not.toContain(true);
  });

  test('to resume in a room that has its code', async () => {
    const advance = freezeRates();
    const server = await testServer({ limits });
    advance(15_000);
    const { joinCode } = (await join(server, 'room', { issueJoinCode: true })).roster;
    expect(await limited(server, () => ({ resume: resumeWith(joinCode) }))).not.toContain(true);
  });

  test('to wait for a code whose room is on its way back', async () => {
    freezeRates();
    const server = await testServer({ limits, settleMs: 8000 });
    const guests = (await twelveClients(server)).map((client) => client.join({ joinCode: 'AAAAAA' }));
    const resume = resumeWith('AAAAAA');
    resume.settings.capacity = 13;
    expect(await (await rawClient(server)).join({ resume })).toHaveProperty('id');
    expect(await Promise.all(guests)).toMatchObject(Array(12).fill({ room: 'room' }));
  });
});
