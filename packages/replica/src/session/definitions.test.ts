import { describe, expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { Party, Player } from '../testing/party.ts';

const [x, y] = [field.float({ min: 0, max: 10, step: 1 }), field.int()];
const Ship = defineReplica('Ship', { x, y });

describe('peers whose definitions differ', () => {
  it.each([
    ['Ship.x is float(0,10,', [defineReplica('Ship', { x: field.float({ min: 0, max: 10, step: 2 }), y })]],
    ['Ship.y is', [defineReplica('Ship', { x })]],
    ['Ship.y is', [defineReplica('Ship', { x, y: field.int({ default: 1 }) })]],
    ['Ship.y is', [defineReplica('Ship', { x, y: field.int({ ownerOnly: true }) })]],
    ["Ship's field order is", [defineReplica('Ship', { y, x })]],
    ['Ship is authority', [defineReplica('Ship', { x, y }, { authority: 'host' })]],
    ['Player is', [Ship, Player]],
  ])('are both told "%s", and disconnected', async (text, replicas) => {
    const party = new Party({}, { loss: 0.2 });
    const server = await party.add('server', { role: 'server', replicas: [Ship] });
    const client = await party.add('client', { replicas });
    server.spawn(Ship);
    await party.connect(client, server);
    await party.settle(10_000);
    const error = { code: 'definitions-mismatch', message: expect.stringContaining(text) };
    expect(server.problems).toMatchObject([{ ...error, cause: 'client' }]);
    expect(client.problems).toMatchObject([{ ...error, cause: 'server' }]);
    expect([client.all(), client.peer.isConnected('server')]).toEqual([[], false]);
  });

  it('may list the same types in any order', async () => {
    const party = new Party();
    const server = await party.add('server', { role: 'server', replicas: [Ship, Player] });
    server.spawn(Ship, { x: 3 });
    expect((await party.join('client', { replicas: [Player, Ship] })).all(Ship)).toMatchObject([{ x: 3 }]);
  });
});

it('warns two servers that they cannot replicate', async () => {
  const party = new Party({ role: 'server' });
  const [first, second] = [await party.add('first'), await party.add('second')];
  first.spawn(Player);
  await party.connect(first, second);
  await party.settle();
  expect([party.trouble, second.all()]).toEqual([['role-mismatch', 'role-mismatch'], []]);
});

it('keeps a client to its first server, and warns of a second', async () => {
  const party = new Party({ role: 'server' });
  const [first, second] = [await party.add('first'), await party.add('second')];
  for (const server of [first, second]) server.spawn(Player, { name: server.id });
  const client = await party.join('client', { role: 'client' });
  await party.connect(client, second);
  await party.settle();
  expect([client.hostId, client.log, party.trouble]).toEqual(['first', ['spawn first'], ['role-mismatch']]);
});

it('sends the same datagrams each time that a seed is played', async () => {
  const play = async () => {
    const party = new Party({}, { seed: 5, loss: 0.1 });
    const datagrams: string[] = [];
    const server = await party.add('server', { role: 'server' });
    server.peer.attachPlugin({ onDatagram: (_, data) => void datagrams.push(data.join()) });
    for (const member of [server, await party.join('client')])
      member.on('tick', (tick) => member.spawn(Player, { x: tick }));
    await party.settle();
    return datagrams;
  };
  expect(await play()).toEqual(await play());
});
