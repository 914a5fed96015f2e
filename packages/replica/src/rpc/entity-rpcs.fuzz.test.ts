import {
  type BitType,
  bool,
  bytes,
  f64,
  optional,
  RallynetError,
  rangedInt,
  struct,
  u32,
  utf8,
  varUint,
} from '@rallynet/bitstream';
import { defineRpc } from '@rallynet/peer';
import { encodeValue } from '@rallynet/peer/internal';
import { expect, it } from 'vitest';
import { hashText } from '../coding/hash.ts';
import { defineReplica, EntityRpcs, field, type Replica } from '../index.ts';
import { corrupt, FUZZ_RUNS } from '../testing/corrupt.ts';
import { copyOf, type Member, mesh, Player, seeded, star } from '../testing/party.ts';

const BURST = 50;
const Secret = defineReplica('Secret', { x: field.int() }, { interest: () => false });
const say = defineRpc('say', { args: utf8, reply: utf8 });

// The layout on the protocol page. It is not imported, so that a change to the envelope fails here.
const CALL = struct({
  id: varUint,
  nameHash: u32,
  isForAuthority: bool,
  from: optional(utf8),
  to: optional(utf8),
  timeoutMs: optional(f64),
  travel: optional(
    struct({
      reliability: rangedInt({ min: 0, max: 4 }),
      priority: rangedInt({ min: 0, max: 3 }),
      channel: rangedInt({ min: 0, max: 31 }),
    }),
  ),
  data: bytes,
});
const ANSWER = struct({ failure: optional(utf8), data: bytes });
const verbatim: BitType<Uint8Array> = {
  signature: 'verbatim',
  minBits: 0,
  write: (stream, value) => stream.writeBits(value, value.length * 8),
  read: (stream) => stream.readBits(stream.getNumberOfUnreadBits()),
};
/** The RPC that carries every entity RPC of world 0, with its bytes left to the test. */
const envelope = defineRpc('replica/0', { args: verbatim, reply: verbatim });

/** Three members that serve `say`. 'a' is to turn bad, 'b' is honest, and the other is the host. */
async function scene(topology: 'star' | 'mesh') {
  const options = { replicas: [Player, Secret], hostId: 'c' };
  const { party, network, a, b } = await (topology === 'star' ? star(options) : mesh(options));
  const host = party.members.find(({ isHost }) => isHost) as Member;
  const faults: unknown[] = [];
  const onlyTyped = (error: unknown) => void (error instanceof RallynetError || faults.push(error));
  const served: { entity: Replica; from: string }[] = [];
  const rpcs = new Map(party.members.map((member) => [member, new EntityRpcs(member)]));
  for (const [member, each] of rpcs) {
    // The party's own listeners would keep every error of a long run.
    member.removeAllListeners().on('warning', onlyTyped).on('error', onlyTyped);
    member.peer.removeAllListeners('error').on('error', onlyTyped);
    for (const Type of [Player, Secret]) {
      each.handle(Type, say, (entity, text, { from }) => {
        served.push({ entity, from });
        return text;
      });
    }
  }
  const players = [host, a, b].map((member) => member.spawn(Player));
  const secret = host.spawn(Secret);
  await party.settle();
  const finish = async () => {
    await party.settle();
    const reply = await network.run((rpcs.get(b) as EntityRpcs).call(copyOf(b, players[0]), say, 'still here'));
    expect([faults, reply]).toEqual([[], 'still here']);
  };
  return { network, host, a, b, rpcs, players, secret, served, onlyTyped, finish };
}

it.each([
  ['a client', 'star', false],
  ['a peer', 'mesh', false],
  ['the server', 'star', true],
] as const)('damaged calls from %s fail alone, and gain it nothing', async (_, topology, isHostBad) => {
  const { network, host, a, players, secret, served, onlyTyped, finish } = await scene(topology);
  const random = seeded(1);
  const pick = <T>(items: readonly T[]) => items[Math.floor(random() * items.length)];
  const bad = isHostBad ? host : a;
  const ids = [...players, secret].map(({ networkId }) => networkId);
  const parties = [undefined, '', 'a', 'b', host.id];
  let servedCount = 0;
  for (let inputs = 0; inputs < FUZZ_RUNS; inputs += BURST) {
    for (let count = 0; count < BURST; count++) {
      const call = { id: pick(ids), nameHash: hashText('say'), from: pick(parties), to: pick(parties) };
      const travel = pick([undefined, { reliability: count % 5, priority: count % 4, channel: count % 32 }]);
      const damaged = corrupt(
        encodeValue(CALL, { ...call, travel, isForAuthority: random() < 0.5, data: encodeValue(utf8, 'héllo') }),
        random,
      );
      bad.peer.rpc(envelope, damaged, { to: pick(bad.connections).address }).catch(onlyTyped);
    }
    await network.advance(50);
    servedCount += served.length;
    // Only a host may speak for another, or reach what it has not shown.
    const gains = served
      .splice(0)
      .filter(({ entity, from }) => from !== 'a' || (topology === 'star' && entity === secret));
    if (!isHostBad) expect(gains).toEqual([]);
  }
  expect(servedCount).toBeGreaterThan(FUZZ_RUNS / 50);
  await finish();
});

it('damaged answers, passed on by the server or not, give their caller a string or a typed error', async () => {
  const { network, host, a, b, rpcs, players, onlyTyped, finish } = await scene('star');
  const random = seeded(2);
  const answers = [undefined, 'object', 'handler', 'authority'].map((failure) =>
    encodeValue(ANSWER, { failure, data: encodeValue(utf8, 'héllo') }),
  );
  let inputs = 0;
  a.peer.registerAsRemoteProcedureCall(envelope, () => corrupt(answers[inputs++ % answers.length], random));
  const outcomes = new Set<string>();
  for (let calls = 0; calls < FUZZ_RUNS; calls += BURST) {
    const burst = Array.from({ length: BURST }, (_, index) => {
      const caller = index % 2 ? host : b;
      return (rpcs.get(caller) as EntityRpcs).call(copyOf(caller, players[1]), say, '').then(
        (reply) => outcomes.add(typeof reply),
        (error) => onlyTyped(error) ?? outcomes.add('error'),
      );
    });
    await network.run(Promise.all(burst));
  }
  expect(inputs).toBeGreaterThanOrEqual(FUZZ_RUNS);
  expect([...outcomes].sort()).toEqual(['error', 'string']);
  await finish();
});
