import { expect, it } from 'vitest';
import { defineReplica, field } from '../index.ts';
import { copyOf, Player, star } from '../testing/party.ts';

const Ship = defineReplica('Ship', { target: field.ref(), marked: field.array(field.ref()) }, { authority: 'host' });

it.each(['a', 'b'] as const)(
  'a reference that %s wrote without authority is null once its target goes',
  async (name) => {
    const game = await star({ replicas: [Player, Ship] });
    const { party, server } = game;
    const [ship, enemy] = [server.spawn(Ship, {}, { owner: 'a' }), server.spawn(Player)];
    await party.settle();
    const copy = copyOf(game[name], ship);
    copy.target = copyOf(game[name], enemy);
    if (name === 'a') copy.marked.push(copy.target);
    server.despawn(enemy);
    await party.settle();
    expect([copy.target, ...copy.marked].filter(Boolean).length).toBe(0);
  },
);
