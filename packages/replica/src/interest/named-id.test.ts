import { BitStream, utf8 } from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import { expect, it } from 'vitest';
import { defineReplica, EntityRpcs, field } from '../index.ts';
import { Party } from '../testing/party.ts';

const reveal = defineRpc('reveal', { args: utf8 });
const Card = defineReplica('Card', { holder: field.string() }, { interest: (card, viewer) => card.holder === viewer });

class Claim extends Card {
  channels: number[] = [];
  override queryConstruction() {
    return 'already-exists-remotely' as const;
  }
  override deserialize({ channels }) {
    this.channels.push(channels[0].getData()[0]);
  }
}

async function claimed() {
  const party = new Party({ replicas: [Card] });
  const server = await party.add('server', { role: 'server' });
  const spy = await party.join('spy');
  const card = server.spawn(Card, { holder: 'someone else' });
  const claim = new Claim();
  spy.reference(claim, { networkId: card.networkId });
  await party.settle();
  return { party, server, spy, card, claim };
}

it('sends no broadcast to a client that only names the id of an entity hidden from it', async () => {
  const { party, server, spy, card } = await claimed();
  const heard: string[] = [];
  new EntityRpcs(spy).handle(Card, reveal, (_, text) => void heard.push(text));
  const rpcs = new EntityRpcs(server);
  rpcs.broadcast(card, reveal, 'ace of spades');
  await party.settle();
  expect(heard).toEqual([]);
});

it("still reads such a client's channels, if the game's own hook accepts them", async () => {
  const { party, spy, card, claim } = await claimed();
  const heard: number[] = [];
  card.queryRemoteSerialization = () => true;
  card.deserialize = ({ channels }) => void heard.push(channels[0].getData()[0]);
  spy.connections[0].sendSerialize(claim, [new BitStream(Uint8Array.of(7))]);
  await party.settle();
  expect(heard).toEqual([7]);
});

it('sends it no channels by hand', async () => {
  const { party, server, card, claim } = await claimed();
  for (const connection of server.connections) connection.sendSerialize(card, [new BitStream(Uint8Array.of(42))]);
  await party.settle();
  expect(claim.channels).toEqual([]);
});

it('tells its maker nothing of the despawn of an entity that has been hidden from it since', async () => {
  const party = new Party({ replicas: [Card] });
  const server = await party.add('server', { role: 'server' });
  const spy = await party.join('spy');
  const { networkId } = spy.spawn(Card, { holder: 'someone else' });
  await party.settle();
  const [card] = server.all(Card);
  server.setOwner(card, server.id);
  await party.settle();
  expect(spy.all(Card)).toEqual([]);
  const claim = new Claim();
  const heard: string[] = [];
  claim.deserializeDestruction = (stream) => heard.push(stream.read(utf8)) > 0;
  spy.reference(claim, { networkId });
  await party.settle();
  card.serializeDestruction = (stream) => void stream.write(utf8, 'ace of spades');
  server.despawn(card);
  await party.settle();
  expect([heard, spy.all(Card).length, party.trouble]).toEqual([[], 1, []]);
});
