import { udpTransport } from '@rallynet/transport/node';
import { expect, it } from 'vitest';
import { numbered, numbersAt } from './testing/payloads.ts';
import { PATIENCE_MS, Stage } from './testing/stage.ts';

const medium = { clock: udpTransport().clock, transport: () => udpTransport({ host: '127.0.0.1' }) };
const options = { timeoutMs: PATIENCE_MS };

async function callByName(stage: Stage) {
  const [host, client] = [await stage.peer(), await stage.peer({ maxConnections: 1 })];
  const name = host.id.replace('127.0.0.1', 'localhost');
  expect(await client.connect(name, options)).toBe(host.id);
  return { host, client, name };
}

it('a second call to a host name gives the same connection', () =>
  Stage.play(medium, async (stage) => {
    const { host, client, name } = await callByName(stage);
    expect([await client.connect(name, options), client.log.connect.length]).toEqual([host.id, 1]);
  }));

it('a call to a host name waits for what its closing connection is still delivering', () =>
  Stage.play(medium, async (stage) => {
    const { host, client, name } = await callByName(stage);
    client.send(numbered(1, 500_000), { to: host.id });
    client.closeConnection(host.id, options);
    await client.connect(name, options);
    expect(numbersAt(host)).toEqual([1]);
  }));

it('a peer that calls itself under another name is refused, as under its own', () =>
  Stage.play(medium, async (stage) => {
    const host = await stage.peer();
    for (const name of [host.id, host.id.replace('127.0.0.1', 'localhost')]) {
      await expect(host.connect(name, options)).rejects.toMatchObject({ code: 'invalid-argument' });
    }
    expect(host.log.connect).toEqual([]);
  }));
