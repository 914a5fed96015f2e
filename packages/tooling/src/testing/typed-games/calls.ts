import {
  defineReplica,
  defineRpc,
  EntityRpcs,
  enumeration,
  field,
  type Room,
  type Rpc,
  struct,
  u16,
  u32,
  utf8,
} from 'rallynet';
import type { NetworkIdLookup, Peer, RpcOutcome } from 'rallynet/peer';
import { expectTypeOf } from 'vitest';

declare const peer: Peer;
declare const room: Room;
declare const notes: string[];
declare const counters: NetworkIdLookup<{ count: number }>;

const add = defineRpc('add', { args: struct({ x: u16, y: u16 }), reply: u32 });
const note = defineRpc('note', { args: utf8 });
const pick = defineRpc('pick', { args: enumeration(['rock', 'paper']), reply: enumeration(['won', 'lost']) });
const ping = defineRpc('ping');

expectTypeOf(peer.rpc(add, { x: 1, y: 2 }, { to: 'b' })).toEqualTypeOf<Promise<number>>();
expectTypeOf(peer.rpc(add, { x: 1, y: 2 }, { broadcast: true, reply: true })).toEqualTypeOf<
  Promise<RpcOutcome<number>[]>
>();
expectTypeOf(peer.rpc(note, '', { broadcast: true })).toEqualTypeOf<boolean>();
peer.registerAsRemoteProcedureCall(pick, () => 'won');
peer.registerAsRemoteProcedureCall(note, (text, { from }) => notes.push(from + text));
peer.registerClassMemberRpc(add, (counter, { x }) => counter.count + x, counters);
peer.registerClassMemberRpc(add, (counter: { count: number }, { x }) => counter.count + x);
peer.registerClassMemberRpc(pick, () => 'won', counters);
// @ts-expect-error: not an outcome
peer.registerClassMemberRpc(pick, () => 'drew', counters);
// @ts-expect-error: the argument lacks y
peer.rpc(add, { x: 1 }, { to: 'b' });
// @ts-expect-error: it takes no argument
peer.rpc(ping, 5, { to: 'b' });
// @ts-expect-error: not a choice
peer.rpc(pick, 'well', { to: 'b' });
// @ts-expect-error: the reply is a number
peer.registerAsRemoteProcedureCall(add, () => 'three');
// @ts-expect-error: not an outcome
peer.registerAsRemoteProcedureCall(pick, () => 'drew');

expectTypeOf(room.call(pick, 'rock')).toEqualTypeOf<Promise<'won' | 'lost'>>();
room.call(ping);
room.handle(add, async ({ x, y }) => x + y);
room.handle(pick, (choice) => (choice === 'rock' ? 'won' : 'lost'));
room.handle(pick, async (choice) => (choice === 'rock' ? 'won' : 'lost'));
room.handle(pick, () => 'won');
room.handle(note, () => new Promise((resolve) => setTimeout(() => resolve(), 5)));
room.handle(note, (text) => notes.push(text));
// @ts-expect-error: it needs its argument
room.call(note);
// @ts-expect-error: not a choice
room.broadcast(pick, 'well');
// @ts-expect-error: not an outcome
room.handle(pick, () => 'drew');
// @ts-expect-error: it must reply
room.handle(add, () => {});

export function serve<Args, Reply>(rpc: Rpc<Args, Reply>, answer: (args: Args) => Reply): () => void {
  return room.handle(rpc, async (args) => answer(args));
}

const Door = defineReplica('Door', { width: field.int(), isOpen: field.boolean() });
const Gate = defineReplica('Gate', { width: field.int(), toll: field.int() });
const entityRpcs = new EntityRpcs(room.replicas);
entityRpcs.handle(Door, add, (door, { x }) => (door.isOpen ? x : 0));
entityRpcs.handle(Door, pick, () => 'won');
for (const Type of [Door, Gate]) entityRpcs.handle(Type, add, (entity, { x }) => entity.width + x);
expectTypeOf(entityRpcs.call(room.spawn(Door), add, { x: 1, y: 2 })).toEqualTypeOf<Promise<number>>();
// @ts-expect-error: not a choice
entityRpcs.call(room.spawn(Door), pick, 'well');
// @ts-expect-error: not a choice
entityRpcs.broadcast(room.spawn(Door), pick, 'well');
// @ts-expect-error: not an outcome
entityRpcs.handle(Door, pick, () => 'drew');
