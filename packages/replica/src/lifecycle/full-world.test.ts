import { expect, it } from 'vitest';
import { defineReplica } from '../index.ts';
import { Wire } from '../testing/wire.ts';

const MAX_ENTITIES = 524_288;
const Speck = defineReplica('Speck', {}, { interest: () => false });

it('holds the most entities that a world may, and refuses one more from the host or a guest', () => {
  const wire = new Wire();
  const server = wire.add('server', { role: 'server', replicas: [Speck] });
  const client = wire.add('client', { role: 'client', replicas: [Speck] });
  const warnings: string[] = [];
  client.on('warning', ({ code }) => warnings.push(code));
  server.pushConnection('client');
  client.pushConnection('server');
  const offer = () => {
    const { networkId } = client.spawn(Speck);
    client.update();
    wire.drain();
    server.update();
    wire.drain();
    return networkId;
  };
  const first = server.spawn(Speck);
  for (let count = 2; count < MAX_ENTITIES; count++) server.spawn(Speck);
  expect(server.get(offer())).toBeDefined();
  expect([server.all().length, warnings]).toEqual([MAX_ENTITIES, []]);

  expect(() => server.spawn(Speck)).toThrow(expect.objectContaining({ code: 'invalid-state' }));
  expect(server.get(offer())).toBeUndefined();
  expect([client.all().length, warnings]).toEqual([1, ['spawn-refused']]);

  server.despawn(first);
  server.spawn(Speck);
  expect([server.all().length, wire.dropped]).toEqual([MAX_ENTITIES, []]);
});
