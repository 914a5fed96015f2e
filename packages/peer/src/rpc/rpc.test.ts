import { BitStream, bytes, f32, struct, u8, u16, u32, utf8 } from '@rallynet/bitstream';
import { expect, test } from 'vitest';
import { defineRpc, NetworkIdManager, type Peer, rawBits } from '../index.ts';
import { addPeer, connectedPair, numbered, outcomeOf, range, record, withCode } from '../testing/harness.ts';
import { MAX_RUNNING_CALLS } from './callee.ts';
import { FAILURE, MAPPING, MAX_FAILURE_LENGTH, WANTS_REPLY } from './wire.ts';

const add = defineRpc('add', { args: struct({ x: u16, y: u16 }), reply: u32 });
const note = defineRpc('note', { args: utf8 });
const hang = defineRpc('hang');

function serve(peer: Peer) {
  const notes: string[] = [];
  peer.registerAsRemoteProcedureCall(add, ({ x, y }) => x + y);
  peer.registerAsRemoteProcedureCall(note, (text) => void notes.push(text));
  peer.registerAsRemoteProcedureCall(hang, () => new Promise(() => {}));
  return notes;
}

test('every call gets its own reply, through loss and out of order', async () => {
  const { network, a, b } = await connectedPair({ loss: 0.3, jitterMs: 30, duplicate: 0.1 });
  b.registerAsRemoteProcedureCall(add, async ({ x, y }) => {
    await new Promise<void>((resolve) => b.clock.setTimer((x * 37) % 500, resolve));
    return x + y;
  });
  const calls = range(300).map((x) => a.rpc(add, { x, y: 1 }, { to: 'b', reliability: 'reliable' }));
  expect(await network.run(Promise.all(calls))).toEqual(range(300).map((x) => x + 1));
});

test('a call goes to one peer or to all, and fails if a value is not as defined', async () => {
  const { network, a, b } = await connectedPair();
  serve(b);
  const sum = a.rpc(add, { x: 1, y: 2 }, { to: 'b' });
  const sums = a.rpc(add, { x: 1, y: 2 }, { broadcast: true, reply: true });
  expect(await network.run(Promise.all([sum, sums]))).toEqual([3, [{ from: 'b', value: 3 }]]);
  await expect(a.rpc(add, { x: 1 }, { to: 'b' })).rejects.toEqual(withCode('invalid-value'));
  b.registerAsRemoteProcedureCall(add, () => 'three');
  expect(await outcomeOf(network, a.rpc(add, { x: 1, y: 2 }, { to: 'b' }))).toBe('rpc-failed');
});

test('a handler is told who called, and when on its own clock; a peer can call itself', async () => {
  const { network, a, b } = await connectedPair();
  const seen: unknown[] = [];
  b.registerAsRemoteProcedureCall(hang, (_, { from, name, peer, timestamp = NaN }) => {
    seen.push([from, name, peer === b, b.clock.now() - timestamp]);
  });
  await network.run(a.rpc(hang, undefined, { to: 'b', timestamp: a.clock.now() }));
  await network.run(b.rpc(hang, undefined, { to: 'b', timestamp: b.clock.now() }));
  expect(seen).toEqual([
    ['a', 'hang', true, 50],
    ['b', 'hang', true, 0],
  ]);
});

test('calls keep their order among packets on a channel', async () => {
  const { network, a, b } = await connectedPair({ loss: 0.3, jitterMs: 30 });
  const log = serve(b);
  b.on('packet', ({ data }) => log.push(`${data[3]}`));
  for (const number of range(100)) {
    if (number % 2) a.rpc(note, `${number}`, { to: 'b', reply: false, channel: 4, priority: 'low' });
    else a.send(numbered(number), { to: 'b', channel: 4 });
    await network.advance(10);
  }
  await network.advance(3000);
  expect(log).toEqual(range(100).map(String));
});

test("a definition's delivery options are its calls' defaults", async () => {
  const { network, a, b } = await connectedPair();
  const notes = serve(b);
  const hasty = defineRpc('note', { args: utf8, reliability: 'unreliable' });
  network.intercept(() => undefined);
  a.rpc(hasty, 'lost', { to: 'b', reply: false });
  a.rpc(hasty, 'resent', { to: 'b', reply: false, reliability: 'reliable' });
  await network.advance(1);
  network.intercept();
  await network.advance(1000);
  expect(notes).toEqual(['resent']);
});

test('a name shrinks to an index, which never comes to mean another procedure', async () => {
  const { network, a, b } = await connectedPair();
  const long = defineRpc('x'.repeat(255), { reply: u8 });
  b.registerAsRemoteProcedureCall(long, () => 1);
  await network.run(a.rpc(long, undefined, { to: 'b' }));
  await network.run(a.rpc(long, undefined, { to: 'b' }));
  expect(a.getRpcMap('b')).toEqual(new Map([[long.name, 0]]));
  expect(a.getRpcStatistics().get(long.name)).toMatchObject({ callsSent: 2, bytesSent: 258 + 3, bytesReceived: 6 });
  expect(b.getRpcStatistics().get(long.name)).toMatchObject({ callsReceived: 2, bytesReceived: 258 + 3 });
  b.unregisterAsRemoteProcedureCall(long);
  b.registerAsRemoteProcedureCall(defineRpc('other', { reply: u8 }), () => 2);
  expect(await outcomeOf(network, a.rpc(long, undefined, { to: 'b' }))).toBe('rpc-unknown');
  b.registerAsRemoteProcedureCall(long, () => 3);
  expect(await network.run(a.rpc(long, undefined, { to: 'b' }))).toBe(3);
});

test('registering returns a function that removes that handler, and no later one', async () => {
  const { network, a, b } = await connectedPair();
  const roll = defineRpc('roll', { reply: u8 });
  const [stopFirst, stopSecond] = [1, 2].map((value) => b.registerAsRemoteProcedureCall(roll, () => value));
  stopFirst();
  expect(await network.run(a.rpc(roll, undefined, { to: 'b' }))).toBe(2);
  stopSecond();
  expect(await outcomeOf(network, a.rpc(roll, undefined, { to: 'b' }))).toBe('rpc-unknown');
});

test('a call to ourselves counts no bytes', async () => {
  const { network, a } = await connectedPair();
  serve(a);
  await network.run(a.rpc(add, { x: 1, y: 2 }, { to: 'a' }));
  expect(a.getRpcStatistics().get('add')).toEqual({ callsSent: 1, callsReceived: 1, bytesSent: 0, bytesReceived: 0 });
});

test('methods find their object by network id', async () => {
  const { network, a, b } = await connectedPair();
  const objects = new NetworkIdManager<{ health: number }>();
  const [orc, elf] = [{ health: 10 }, { health: 5 }];
  const hit = defineRpc('hit', { args: u8, reply: f32 });
  expect([objects.add(orc), objects.add(elf, 2 ** 40), objects.add(orc)]).toEqual([0, 2 ** 40, 0]);
  expect(() => objects.add({ health: 0 }, 0)).toThrow(withCode('invalid-argument'));
  serve(b);
  b.setNetworkIdManager(objects);
  b.registerClassMemberRpc(hit, (target: { health: number }, damage) => target.health - damage);
  const call = (networkId?: number) => a.rpc(hit, 3, { to: 'b', networkId });
  expect(await network.run(Promise.all([call(0), call(objects.getNetworkId(elf))]))).toEqual([7, 2]);
  objects.remove(orc);
  for (const doomed of [() => call(0), () => call(), () => a.rpc(note, '', { to: 'b', networkId: 2 ** 40 })]) {
    expect(await outcomeOf(network, doomed())).toBe('rpc-no-object');
  }
  expect(objects.add(orc)).toBe(2 ** 40 + 1);
  b.registerClassMemberRpc(hit, (target) => target.health, new Map([[0, { health: 99 }]]));
  expect(await network.run(call(0))).toBe(99);
});

test('raw payloads keep their length in bits', async () => {
  const { network, a, b } = await connectedPair();
  const echo = defineRpc('echo', { args: rawBits, reply: rawBits });
  const stream = new BitStream();
  stream.writeUint(1234, 11);
  b.registerAsRemoteProcedureCall(echo, (input) => input);
  const reply = await network.run(a.rpc(echo, stream, { to: 'b' }));
  expect([reply.getNumberOfBitsUsed(), reply.readUint(11)]).toEqual([11, 1234]);
});

test('a raw payload that is no BitStream is an invalid value', async () => {
  const { a } = await connectedPair();
  const raw = defineRpc('raw', { args: rawBits });
  for (const payload of [Uint8Array.of(1), undefined]) {
    await expect(a.rpc(raw, payload as never, { to: 'b' })).rejects.toEqual(withCode('invalid-value'));
  }
});

test('what goes wrong at the remote rejects in one round trip', async () => {
  const { network, a, b } = await connectedPair({}, { maxMessageBytes: 65_536 });
  const big = defineRpc('big', { reply: bytes });
  serve(b);
  b.registerAsRemoteProcedureCall(big, () => new Uint8Array(65_536));
  b.registerAsRemoteProcedureCall(hang, () => Promise.reject(new Error(`No ${'!'.repeat(5000)}`)));
  const calls = [
    a.rpc(defineRpc('missing'), undefined, { to: 'b' }),
    a.rpc(defineRpc('add', { args: u8 }), 1, { to: 'b' }),
    a.rpc(defineRpc('add', { args: u32, reply: u8 }), 1, { to: 'b' }),
    a.rpc(big, undefined, { to: 'b' }),
    a.rpc(hang, undefined, { to: 'b' }),
  ];
  const errors = await network.run(Promise.all(calls.map((call) => call.catch((error) => error))), { timeoutMs: 101 });
  expect(errors.map(({ code }) => code)).toEqual([
    'rpc-unknown',
    'rpc-malformed',
    'rpc-malformed',
    'rpc-failed',
    'rpc-failed',
  ]);
  expect(errors[4].message).toBe(`"hang" failed at "b": No ${'!'.repeat(MAX_FAILURE_LENGTH - 3)}`);
  expect(await network.run(a.rpc(add, { x: 1, y: 1 }, { to: 'b' }))).toBe(2);
});

test('a one-way failure is an error event: at the callee, and at the caller unless it broadcast', async () => {
  const { network, a, b } = await connectedPair();
  const errors = [record(a, 'error'), record(b, 'error')];
  b.registerAsRemoteProcedureCall(note, () => {
    throw new Error('Oops');
  });
  expect(a.rpc(hang, undefined, { broadcast: true })).toBe(true);
  expect(a.rpc(hang, undefined, { to: 'b', reply: false })).toBe(true);
  expect(a.rpc(note, '', { to: 'b', reply: false })).toBe(true);
  expect(a.rpc(note, '', { to: 'nobody', reply: false })).toBe(false);
  await network.advance(200);
  expect(errors).toEqual([[withCode('rpc-unknown'), withCode('rpc-failed')], [new Error('Oops')]]);
});

test('a timeout, an abort and a disconnect each reject, and a late reply answers nothing', async () => {
  const { network, a, b } = await connectedPair();
  serve(b);
  expect(await outcomeOf(network, a.rpc(add, { x: 1, y: 1 }, { to: 'b', timeoutMs: 90 }))).toBe('rpc-timeout');
  expect(await network.run(a.rpc(add, { x: 2, y: 2 }, { to: 'b' }))).toBe(4);
  const controller = new AbortController();
  const aborted = a.rpc(hang, undefined, { to: 'b', signal: controller.signal });
  controller.abort();
  await expect(aborted).rejects.toEqual(withCode('aborted'));
  await expect(a.rpc(hang, undefined, { to: 'b', signal: controller.signal })).rejects.toEqual(withCode('aborted'));
  const pending = a.rpc(hang, undefined, { to: 'b', timeoutMs: Infinity });
  network.crash('b');
  expect(await outcomeOf(network, pending)).toBe('disconnected');
  await expect(a.rpc(hang, undefined, { to: 'b' })).rejects.toEqual(withCode('not-connected'));
});

test("a broadcast gathers each peer's outcome, and one peer cannot answer for another", async () => {
  const { network, a, b } = await connectedPair();
  const [c, d] = [await addPeer(network, 'c'), await addPeer(network, 'd')];
  await network.run(Promise.all([a.connect('c'), a.connect('d')]));
  const notes = [serve(b), serve(c)];
  a.rpc(note, 'hi', { broadcast: true, except: 'b' });
  const outcomes = a.rpc(add, { x: 1, y: 2 }, { broadcast: true, reply: true });
  const forger = d.$openPort(26, { onMessage() {} });
  forger.send('a', Uint8Array.of(1, 1, 9, 9, 9, 9));
  expect(await network.run(outcomes)).toEqual([
    { from: 'b', value: 3 },
    { from: 'c', value: 3 },
    { from: 'd', error: withCode('rpc-unknown') },
  ]);
  expect(notes).toEqual([[], ['hi']]);
});

test("a slow handler's reply does not reach a later connection from the same id", async () => {
  const { network, b, a } = await connectedPair();
  b.registerAsRemoteProcedureCall(add, ({ x }) => new Promise((resolve) => b.clock.setTimer(2000, () => resolve(x))));
  a.rpc(add, { x: 1, y: 0 }, { to: 'b' });
  await network.advance(100);
  network.crash('a');
  const again = await addPeer(network, 'a');
  await network.run(again.connect('b'));
  expect(await network.run(again.rpc(add, { x: 2, y: 0 }, { to: 'b' }))).toBe(2);
});

test('running handlers are capped for each caller, and a full queue rejects', async () => {
  const { network, a, b } = await connectedPair({}, { maxMessageBytes: 2 << 20 });
  serve(b);
  for (const _ of range(MAX_RUNNING_CALLS - 1)) a.rpc(hang, undefined, { broadcast: true });
  expect(await outcomeOf(network, a.rpc(note, '', { to: 'b' }))).toBe('resolved');
  a.rpc(hang, undefined, { broadcast: true });
  expect(await outcomeOf(network, a.rpc(note, '', { to: 'b' }))).toBe('rpc-busy');
  await network.run(a.closeConnection('b'));
  await network.run(a.connect('b'));
  expect(await outcomeOf(network, a.rpc(note, '', { to: 'b' }))).toBe('resolved');
  while (a.send(numbered(1), { to: 'b' }));
  await expect(a.rpc(note, 'x'.repeat(200), { to: 'b' })).rejects.toEqual(withCode('queue-full'));
});

test('a handler that finishes frees one place under the cap, and none of a later connection', async () => {
  const { network, a, b } = await connectedPair();
  const finishers: (() => void)[] = [];
  b.registerAsRemoteProcedureCall(hang, () => new Promise<void>((resolve) => finishers.push(resolve)));
  const start = (count: number) => {
    for (const _ of range(count)) a.rpc(hang, undefined, { broadcast: true });
    return network.advance(500);
  };
  await start(1);
  await network.run(a.closeConnection('b'));
  await network.run(a.connect('b'));
  await start(MAX_RUNNING_CALLS);
  for (const finish of finishers.splice(0, 2)) finish();
  await start(3);
  expect(finishers).toHaveLength(MAX_RUNNING_CALLS);
});

test('a remote cannot make us keep or report a name that we have not called', async () => {
  const { network, a, b } = await connectedPair();
  const errors = record(a, 'error');
  const forger = b.$openPort(26, { onMessage() {} });
  a.rpc(defineRpc('x'), undefined, { broadcast: true });
  for (const name of new TextEncoder().encode('xy')) {
    forger.send('a', Uint8Array.of(MAPPING, 5, name));
    forger.send('a', Uint8Array.of(FAILURE, 0, 0, 1, name));
  }
  await network.advance(200);
  expect([a.getRpcMap('b'), errors]).toMatchObject([new Map([['x', 5]]), [{ message: '"x" failed at "b".' }]]);
});

test('a call with no target, or with a bad network id, is refused', async () => {
  const { network, a } = await connectedPair();
  for (const options of [{}, { to: 'b', networkId: -1 }, { to: 'b', networkId: 0.5 }]) {
    expect(await outcomeOf(network, a.rpc(hang, undefined, options as never))).toBe('invalid-argument');
  }
});

test('bad definitions throw', () => {
  for (const make of [
    () => defineRpc(''),
    () => defineRpc('é'.repeat(128)),
    () => defineRpc('x', { channel: 32 }),
    () => defineRpc('x', { args: { x: u8 } as never }),
  ]) {
    expect(make).toThrow(withCode('invalid-argument'));
  }
});

test('a peer that has never used an RPC refuses calls as one with other handlers does, until it registers', async () => {
  const outcomes = [];
  for (const hasOthers of [false, true]) {
    const { network, a, b } = await connectedPair();
    const errors: string[] = [];
    a.on('error', ({ message }) => errors.push(message));
    if (hasOthers) b.registerAsRemoteProcedureCall(hang, () => {});
    a.rpc(note, '', { broadcast: true });
    a.rpc(note, '', { to: 'b', reply: false });
    const { code, message } = await network.run(a.rpc(add, { x: 1, y: 2 }, { to: 'b' }).catch((error) => error));
    outcomes.push([code, message, errors, b.getRpcMap('a'), b.getRpcStatistics()]);
    serve(b);
    expect(await network.run(a.rpc(add, { x: 1, y: 2 }, { to: 'b' }))).toBe(3);
  }
  expect(outcomes[0]).toEqual(outcomes[1]);
  expect(outcomes[0].slice(0, 3)).toEqual([
    'rpc-unknown',
    expect.stringContaining('add'),
    [expect.stringContaining('note')],
  ]);
});

test('an RPC comes from defineRpc, or is a copy of one that does', async () => {
  const { network, a, b } = await connectedPair();
  expect(() => b.registerAsRemoteProcedureCall({ name: 'bare' }, () => {})).toThrow(withCode('invalid-argument'));
  expect(() => a.rpc({ name: 'bare' }, undefined, { broadcast: true })).toThrow(withCode('invalid-argument'));
  await expect(a.rpc({ name: 'bare' }, undefined, { to: 'b' })).rejects.toEqual(withCode('invalid-argument'));
  const renamed = { ...add, name: 'sum' };
  b.registerAsRemoteProcedureCall(renamed, ({ x, y }) => x + y);
  expect(await network.run(a.rpc(renamed, { x: 1, y: 2 }, { to: 'b' }))).toBe(3);
});

test("a refusal's cause is the handler's own message", async () => {
  const { network, a, b } = await connectedPair();
  b.registerAsRemoteProcedureCall(note, () => {
    throw new Error('It is not your turn.');
  });
  const refused = network.run(a.rpc(note, 'my move', { to: 'b' }));
  await expect(refused).rejects.toMatchObject({ code: 'rpc-failed', cause: 'It is not your turn.' });
});

test('an argument that the definition would drop is refused', async () => {
  const { network, a, b } = await connectedPair();
  serve(b);
  expect(await outcomeOf(network, a.rpc(hang, 5, { to: 'b' }))).toBe('invalid-argument');
});

test('what a handler returns is dropped if the definition has no reply', async () => {
  const { network, a, b } = await connectedPair();
  const notes: string[] = [];
  b.registerAsRemoteProcedureCall(note, (text) => notes.push(text));
  expect(await network.run(a.rpc(note, 'hello', { to: 'b' }))).toBeUndefined();
  expect(notes).toEqual(['hello']);
});

test("a reply that does not fit in the callee's queue fails its call", async () => {
  const { network, a, b } = await connectedPair({}, { maxMessageBytes: 1 << 20 });
  const download = defineRpc('download', { reply: bytes });
  b.registerAsRemoteProcedureCall(download, () => new Uint8Array(900_000));
  const calls = range(3).map(() => a.rpc(download, undefined, { to: 'b', timeoutMs: Infinity }));
  expect(await network.run(Promise.allSettled(calls))).toMatchObject([
    { status: 'fulfilled' },
    { status: 'fulfilled' },
    { reason: { code: 'rpc-failed', cause: expect.stringContaining('send queue') } },
  ]);
});

test('a controller in place of its signal, and a missing handler, are refused and leave nothing behind', async () => {
  const { network, a } = await connectedPair();
  const [wave, signal] = [defineRpc('wave'), new AbortController() as never];
  expect(await outcomeOf(network, a.rpc(wave, undefined, { to: 'b', signal }))).toBe('invalid-argument');
  expect(await outcomeOf(network, a.connect('nobody', { signal }))).toBe('invalid-argument');
  const everyone = { broadcast: true, reply: true, timeoutMs: -1 } as const;
  expect(await outcomeOf(network, a.rpc(wave, undefined, everyone))).toBe('invalid-argument');
  expect(() => a.registerAsRemoteProcedureCall(wave, undefined as never)).toThrow(withCode('invalid-argument'));
  expect(() => a.registerClassMemberRpc(wave, undefined as never)).toThrow(withCode('invalid-argument'));
  await expect(network.advance(20_000)).resolves.toBeUndefined();
});

test('a shutdown rejects a call to ourselves', async () => {
  const { network, a } = await connectedPair();
  serve(a);
  const call = outcomeOf(network, a.rpc(hang, undefined, { to: 'a' }));
  a.disconnect();
  expect(await call).toBe('disconnected');
});

test('a peer that has never used an RPC answers nothing but calls', async () => {
  const { network, a, b } = await connectedPair();
  const forger = a.$openPort(26, { onMessage() {} });
  forger.send('b', Uint8Array.of(FAILURE | WANTS_REPLY, 1));
  await network.advance(200);
  expect(b.getStatistics('a')).toMatchObject({ messagesReceived: 1, messagesSent: 0 });
});
