import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { copyOf, Party, seeded } from '../testing/party.ts';

const Log = defineReplica('Log', { lines: field.array(field.string()), count: field.int() });

it.each(['last', 'first'])('a full log with its newest line %s catches up after an outage', async (newest) => {
  const party = new Party({ replicas: [Log] }, { bytesPerSecond: 10_000 });
  const { network } = party;
  const server = await party.add('server', { role: 'server' });
  const client = await party.join('client');
  const random = seeded(1);
  const line = () => `${random()} ${random()}`;
  const log = server.spawn(Log, { lines: Array.from({ length: 600 }, line) });
  await party.settle(4000);
  server.on('tick', () => {
    log.count++;
    log.lines = newest === 'last' ? [...log.lines.slice(1), line()] : [line(), ...log.lines.slice(0, -1)];
  });
  const bytesInFiveSeconds = async () => {
    const before = network.bytesSent('server');
    await party.settle(5000);
    return network.bytesSent('server') - before;
  };
  const usualBytes = await bytesInFiveSeconds();
  network.partition(['client']);
  await party.settle(4000);
  network.heal();
  await party.settle(10_000);
  expect(await bytesInFiveSeconds()).toBeLessThan(1.5 * usualBytes);
  expect(log.count - copyOf(client, log).count).toBeLessThan(5);
});
