import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { join, outcome, rawClient, scoped, testServer } from '../../testing/clients.ts';
import { end, launch } from '../../testing/processes.ts';
import { CLI, spawnServer } from '../../testing/servers.ts';
import { FLAGS, parseInvocation } from './arguments.ts';

const run = (...args: string[]) => promisify(execFile)(process.execPath, [...CLI, ...args]);

/** Keeps the process busy, as a database pool would, and gives as the id the libraries that are loaded. */
const HOOK = `
  import { createRequire } from 'node:module';
  setInterval(() => {}, 1000);
  const isLoaded = (name) => Object.keys(createRequire(import.meta.url).cache).some((path) => path.split(/[\\\\/]/).includes(name));
  export default ({ auth }) => auth === 'good' && { id: ['ws', '@redis'].filter(isLoaded).join() };
`;

test('serves with a hook from a file and no Redis client, logs JSON, and exits cleanly on SIGTERM', async () => {
  const folder = await mkdtemp(`${tmpdir()}/rallynet-cli-`);
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(`${folder}/auth hook.mjs`, HOOK);
  const server = await scoped(spawnServer(['--host', '127.0.0.1', '--auth', `${folder}/auth hook.mjs`]));
  expect(await outcome(join(server))).toBe('unauthorized');
  const client = await rawClient(server);
  expect(await client.join({ auth: 'good' })).toHaveProperty('id', 'ws');
  expect([await server.kill('SIGTERM'), await client.closed]).toEqual([0, 1012]);
  expect(server.logs.map(({ event }) => event)).toEqual(['listening', 'refused', 'closed']);
});

test('a second SIGINT or SIGTERM does not cut the shutdown short', async () => {
  const eventsAfterTwo = async (signal: NodeJS.Signals) => {
    const server = await scoped(spawnServer());
    const [polite, deaf] = [await rawClient(server), await rawClient(server)];
    // Keeps the shutdown from ending before the second signal.
    deaf.socket.pause();
    process.kill(server.pid, signal);
    await polite.closed;
    await server.kill(signal);
    return server.logs.map(({ event }) => event);
  };
  const events = ['listening', 'closed'];
  expect(await Promise.all([eventsAfterTwo('SIGINT'), eventsAfterTwo('SIGTERM')])).toEqual([events, events]);
});

test('serves on when nothing reads its log any more', async () => {
  const child = launch(
    process.execPath,
    [...CLI, ...'serve --port 0 --settle-ms 0 --log-level debug'.split(' ')],
    'pipe',
  );
  onTestFinished(async () => void (await end(child)));
  const stdout = child.stdout as Readable;
  const [line] = await once(createInterface(stdout), 'line');
  await once(stdout.destroy(), 'close');
  for (let count = 0; count < 5; count++) expect(await outcome(join(JSON.parse(line)))).toBe('joined');
  expect(await end(child, 'SIGTERM')).toBe(0);
});

test("warns of a misspelt variable by name, and not of a Kubernetes service's", async () => {
  const child = launch(process.execPath, [...CLI, 'serve', '--port', '0'], 'pipe', {
    RALLYNET_ORIGINS: 'https://a',
    RALLYNET_SETTLE_MS: '0',
    RALLYNET_SERVICE_HOST: '127.0.0.1',
    RALLYNET_REDIS_PORT_6379_TCP_ADDR: '127.0.0.1',
  });
  onTestFinished(async () => void (await end(child)));
  const entries = [];
  for await (const line of createInterface(child.stdout as Readable)) if (entries.push(JSON.parse(line)) === 2) break;
  expect(entries).toMatchObject([{ event: 'listening' }, { event: 'unknown-variables', names: ['RALLYNET_ORIGINS'] }]);
});

test('fails, and says why, if the auth module can never finish loading', async () => {
  const folder = await mkdtemp(`${tmpdir()}/rallynet-cli-`);
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(`${folder}/auth.mjs`, 'await new Promise(() => {});');
  await expect(run('serve', '--port', '0', '--auth', `${folder}/auth.mjs`)).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining('never finished loading'),
  });
});

test('does not start with an auth module that has no hook, and exits with 1 for a port that is taken', async () => {
  const folder = await mkdtemp(`${tmpdir()}/rallynet-cli-`);
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(`${folder}/auth.mjs`, 'export const authenticate = () => false;');
  const serve = ['serve', '--port', String((await testServer()).port)];
  const runs = [run(...serve, '--auth', `${folder}/auth.mjs`), run(...serve)];
  expect(await Promise.all(runs.map((running) => running.catch((error) => error)))).toMatchObject([
    { code: 2, stderr: expect.stringContaining('must export a function as its default') },
    { code: 1, stderr: expect.stringMatching(/^rallynet: Cannot listen .* Pick another port or host\.\n$/) },
  ]);
});

test.each([[[]], [['help']], [['-h']]])('%j asks for help', (args) => {
  expect(parseInvocation(args, {})).toBeUndefined();
});

test('--help covers every flag, and a mistake gets one line and exit code 2', async () => {
  const [help, mistake] = await Promise.all([
    run('serve', '--help'),
    run('serve', '--prot', '1').catch((error) => error),
  ]);
  for (const flag of FLAGS) expect(help.stdout).toContain(`  --${flag} `);
  expect(mistake).toMatchObject({
    code: 2,
    stderr: "rallynet: Unknown option '--prot'. See `rallynet serve --help`.\n",
  });
});

test('flags beat the environment, which may list several values', () => {
  const args = 'serve --host=:: --stun stun:a --stun stun:b --turn turn:c --limit maxRooms=5 --trust-proxy 1'.split(
    ' ',
  );
  const env = { PORT: '80', RALLYNET_HOST: 'x', RALLYNET_TURN_SECRET: 'a,b', RALLYNET_ORIGIN: 'https://a, https://b' };
  expect(parseInvocation(args, env)?.options).toEqual({
    port: 80,
    host: '::',
    origins: ['https://a', 'https://b'],
    trustProxy: 1,
    iceServers: [{ urls: ['stun:a', 'stun:b'] }],
    turn: { urls: ['turn:c'], secret: 'a,b' },
    limits: { maxRooms: 5 },
  });
});

test("a bad value from the environment names its variable, and a Kubernetes service's is passed over", () => {
  expect(() => parseInvocation(['serve'], { RALLYNET_TRUST_PROXY: 'true' })).toThrow('RALLYNET_TRUST_PROXY takes');
  expect(parseInvocation(['serve'], { RALLYNET_PORT: 'tcp://127.0.0.1:8787', PORT: '80' })?.options.port).toBe(80);
});

test.each([
  ['start', 'the command "serve"'],
  ['serve --port eighty', '--port takes a whole number'],
  ['serve --port', '--port'],
  ['serve --auth=', '--auth was given an empty value'],
  ['serve --host=', '--host was given an empty value'],
  ['serve --turn-secret -x', '--turn-secret=VALUE'],
  ['serve --turn turn:a', '--turn-secret'],
  ['serve --turn-ttl 60', '--turn-ttl needs --turn'],
  ['serve --limit maxRooms', '--limit maxRooms'],
  ['serve --log-level loud', 'debug, info'],
])('"%s" is explained', (line, hint) => {
  expect(() => parseInvocation(line.split(' '), {})).toThrow(hint);
});
