import { expect, it } from 'vitest';
import type { SerializeParameters } from '../index.ts';
import { copyOf, Party } from '../testing/party.ts';
import { allocating, Soldier } from '../testing/traced.ts';

class Runner extends Soldier {
  override serialize(parameters: SerializeParameters) {
    for (const each of parameters.sendParameters) each.reliability = 'unreliable';
    return super.serialize(parameters);
  }
}

it('shares a slow link among all the replicas whose unreliable channels keep changing', async () => {
  const party = new Party(allocating(Runner));
  const server = await party.add('server', { role: 'server' });
  const client = await party.join('client');
  const runners = Array.from({ length: 100 }, () => server.spawn(Runner));
  await party.settle();
  server.on('tick', () => {
    for (const { values } of runners) values[0]++;
  });
  party.network.setConditions({ bytesPerSecond: 10_000 }, { from: 'server', to: 'client' });
  await party.settle(5000);
  const seen = () => runners.map((runner) => copyOf(client, runner).values[0]);
  const before = seen();
  await party.settle(5000);
  const frozen = seen().filter((value, index) => value === before[index]);
  expect(frozen.length).toBe(0);
});
