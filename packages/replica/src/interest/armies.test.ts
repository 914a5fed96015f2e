import { expect, it } from 'vitest';
import { defineReplica, field, interestGrid } from '../index.ts';
import { star } from '../testing/party.ts';

it("asks a grid's filter about an entity once a tick for each client, however many units that has nearby", async () => {
  let questions = 0;
  const filter = () => ++questions < 0;
  const interest = interestGrid({ radius: 300, filter });
  const Unit = defineReplica('Unit', { x: field.float(), y: field.float() }, { interest, authority: 'host' });
  const { party, server } = await star({ replicas: [Unit] });
  for (const owner of ['a', 'b']) for (let x = 0; x < 100; x++) server.spawn(Unit, { x }, { owner });
  await party.settle();
  questions = 0;
  server.update();
  expect(questions).toBe(200);
});
