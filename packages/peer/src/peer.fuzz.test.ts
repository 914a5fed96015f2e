import { array, BitStream, RallynetError, struct, u32, utf8 } from '@rallynet/bitstream';
import { SimulatedNetwork } from '@rallynet/transport/simulator';
import { expect, test } from 'vitest';
import { sendQueueBytes } from './delivery/limits.ts';
import { RELIABILITIES } from './delivery/modes.ts';
import { defineRpc, huffmanCode, type Peer, Router, rawBits } from './index.ts';
import { ROUTER_PORT, RPC_PORT, WRAPPED_PORT } from './ports/numbers.ts';
import type { Port } from './ports/port.ts';
import { corrupt, FUZZ_RUNS, seededDice } from './testing/corrupt.ts';
import { addPeer, MEDIA, numbered, numberOf, range } from './testing/harness.ts';
import { parseDatagram } from './wire/datagram.ts';

const MAX_MESSAGE_BYTES = 65_536;
const CODE = huffmanCode(range(256).map((value) => 2 ** (value < 12 ? 12 - value : 0)));
const tally = defineRpc('tally', { args: struct({ names: array(utf8), raw: rawBits }), reply: u32 });
const echo = defineRpc('echo', { args: utf8, reply: utf8 });

/** A victim, the peer whose traffic is damaged, and a bystander whose traffic must not suffer. */
async function scene(medium: (typeof MEDIA)[number]) {
  const network = new SimulatedNetwork({ medium, latencyMs: 2 });
  const faults: unknown[] = [];
  const prepare = (peer: Peer) => {
    peer.generateCompressionLayer(CODE, true);
    peer.generateCompressionLayer(CODE, false);
    peer.setRouterInterface(new Router({ via: () => 'victim', forwards: (_, to) => to !== 'bystander' }));
    peer.setSplitMessageProgressInterval(1);
    peer.setTimeoutTime(300);
    peer.registerAsRemoteProcedureCall(tally, ({ names }) => names.length);
    peer.registerAsRemoteProcedureCall(echo, (text) => text);
    peer.on('packet', () => {}).on('error', (error) => error instanceof RallynetError || faults.push(error));
  };
  const [victim, source, bystander] = await Promise.all(
    ['victim', 'source', 'bystander'].map((name) =>
      addPeer(network, name, { prepare, maxMessageBytes: MAX_MESSAGE_BYTES }),
    ),
  );
  let [sent, got] = [0, 0];
  victim.on('packet', ({ from, data }) => from === 'bystander' && numberOf(data) === got && got++);
  await network.run(bystander.connect('victim'));
  const onlyTyped = (error: unknown) => void (error instanceof RallynetError || faults.push(error));
  return {
    network,
    victim,
    source,
    onlyTyped,
    async step() {
      bystander.send(numbered(sent++), { to: 'victim' });
      await network.advance(10);
      if (Number(victim.getStatistics('source')?.heldBytes) > 2.1 * sendQueueBytes(MAX_MESSAGE_BYTES))
        faults.push('memory');
    },
    async reconnect() {
      if (source.isConnected('victim') && victim.isConnected('source')) return;
      source.closeConnection('victim', { notify: false });
      await network.run(source.connect('victim'));
    },
    async finish() {
      network.intercept();
      await network.advance(500);
      expect([faults, got, victim.isConnected('bystander')]).toEqual([[], sent, true]);
    },
  };
}

function chatter(source: Peer, to: string, dice: (bound: number) => number, onError: (error: unknown) => void) {
  const options = { to, reliability: RELIABILITIES[dice(5)], channel: dice(32), timeoutMs: 100 };
  source.send(numbered(1, dice(8) ? 4 + dice(60) : 3000), { ...options, timestamp: dice(2) ? 1 : undefined });
  source.send(new Uint8Array(1 + dice(40)), options);
  source.rpc(echo, 'héllo', options).catch(onError);
  source.rpc(defineRpc('missing'), undefined, { ...options, networkId: 7, reply: false });
}

test.each(MEDIA)('damaged, replayed and oversized datagrams over %s harm only their own connection', async (medium) => {
  const { network, victim, source, onlyTyped, step, reconnect, finish } = await scene(medium);
  const dice = seededDice(1);
  const past: Uint8Array[] = [];
  let inputs = 0;
  network.intercept((data, { from }) => {
    if (from !== 'source' || data[0] >= 0xe0) return data;
    past[dice(64)] = data;
    for (const _ of range(20)) {
      // A fresh number gets the damage past the check for repeats, and into the frames.
      const damaged = corrupt(past[dice(64)] ?? data, dice);
      const at = damaged[0] ? damaged[0] + 2 : 1;
      const number = parseDatagram(data)?.number ?? -1;
      if (dice(4) && number >= 0 && at + 2 <= damaged.length)
        damaged.set([(number + (inputs % 200)) >> 8, number + (inputs % 200)], at);
      network.inject('source', 'victim', damaged);
      inputs++;
    }
    return data;
  });
  while (inputs < FUZZ_RUNS) {
    await reconnect();
    chatter(source, 'victim', dice, onlyTyped);
    chatter(victim, 'source', dice, onlyTyped);
    await step();
  }
  await finish();
});

test('damaged fragments on the ordered pipe harm only their own connection', async () => {
  const { source, step, reconnect, finish } = await scene('webrtc');
  const dice = seededDice(2);
  const { dial } = source.transport;
  let inputs = 0;
  source.transport.dial = async (...args) => {
    const link = await dial.apply(source.transport, args);
    const pipe = link.ordered as NonNullable<typeof link.ordered>;
    const { send } = pipe;
    pipe.send = (data) => {
      for (const end = inputs + 4; inputs < end; inputs++) send(corrupt(data, dice).subarray(0, pipe.maxBytes));
    };
    return link;
  };
  while (inputs < FUZZ_RUNS) {
    await reconnect();
    source.send(numbered(1, 1500), { to: 'victim', reliability: RELIABILITIES[2 + dice(3)] });
    await step();
  }
  await finish();
});

test('damaged handshakes end in a connection or a typed error', async () => {
  const { network, victim, source, onlyTyped, step, finish } = await scene('udp');
  const dice = seededDice(3);
  let inputs = 0;
  network.intercept((data, { from, to }) => {
    if (data[0] < 0xe0 || dice(3) === 0) return data;
    for (const end = inputs + 1 + dice(8); inputs < end; inputs++) network.inject(from, to, corrupt(data, dice));
    return data;
  });
  while (inputs < FUZZ_RUNS) {
    const password = dice(4) ? undefined : 'sesame';
    victim.setIncomingPassword(password);
    await network.run(source.connect('victim', { password, timeoutMs: 250 }).catch(onlyTyped));
    if (!Number.isFinite(source.getClockOffset('victim') + victim.getClockOffset('source'))) onlyTyped('offset');
    source.closeConnection('victim', { notify: false });
    await step();
  }
  await finish();
});

test('damaged calls, replies, wrappers and routed messages harm only their own connection', async () => {
  const { network, victim, source, onlyTyped, step, reconnect, finish } = await scene('udp');
  const dice = seededDice(4);
  const valid: [port: number, data: Uint8Array][] = [];
  await reconnect();
  network.intercept((data, { from, to }) => {
    const frames = [from, to].includes('source') ? (parseDatagram(data)?.frames ?? []) : [];
    for (const frame of frames)
      if (frame.kind < 5 && !frame.total && frame.port > 24) valid.push([frame.port, frame.data]);
    return data;
  });
  for (const to of ['victim', 'victim', 'victim', 'source2', 'bystander']) {
    const raw = new BitStream(numbered(1, 20));
    source.rpc(tally, { names: ['a', 'bc'], raw }, { to }).catch(onlyTyped);
    chatter(source, to, dice, onlyTyped);
    await step();
  }
  network.intercept();
  expect(new Set(valid.map(([port]) => port))).toEqual(new Set([WRAPPED_PORT, RPC_PORT, ROUTER_PORT]));
  source.setRouterInterface({ attach() {}, detach() {}, send: () => false });
  const ports = new Map(valid.map(([port]) => [port, undefined as Port | undefined]));
  for (const port of ports.keys()) ports.set(port, source.$openPort(port, { onMessage() {} }));
  for (let inputs = 0; inputs < FUZZ_RUNS; inputs++) {
    await reconnect();
    const [port, data] = valid[dice(valid.length)];
    victim.rpc(echo, 'x', { to: 'source', timeoutMs: 20 }).catch(onlyTyped);
    ports.get(port)?.send('victim', corrupt(data, dice).subarray(0, MAX_MESSAGE_BYTES));
    await (inputs % 16 ? network.advance(2) : step());
  }
  await finish();
});

test('damaged offline messages are answered with no more than was sent', async () => {
  const { network, victim, step, finish } = await scene('udp');
  const dice = seededDice(5);
  const valid = [1, 2, 3, 4].map((type) => numbered(type << 24, type < 3 ? 413 : 40));
  victim.setOfflinePingResponse(new Uint8Array(300));
  let injectedBytes = 0;
  for (let inputs = 0; inputs < FUZZ_RUNS; inputs++) {
    const data = corrupt(valid[dice(4)], dice);
    injectedBytes += data.length;
    network.inject(`stranger${inputs % 50}`, 'victim', data);
    if (inputs % 5 === 0) await step();
  }
  await finish();
  const answeredBytes = network.bytesSent('victim') - network.bytesSent('victim', 'bystander');
  expect([answeredBytes > 0, answeredBytes < injectedBytes]).toEqual([true, true]);
});

test('damaged Huffman data decodes within the limit, or throws a typed error', () => {
  const dice = seededDice(6);
  const valid = range(32).map((n) => CODE.encode(Uint8Array.from(range(n * 4), () => dice(1 + dice(n * 8)))));
  let refused = 0;
  for (let inputs = 0; inputs < FUZZ_RUNS; inputs++) {
    let size = 0;
    try {
      size = CODE.decode(corrupt(valid[dice(32)], dice), 128).length;
    } catch (error) {
      if (!(error instanceof RallynetError)) throw error;
      refused++;
    }
    if (size > 128) throw new Error(`Decoded ${size} bytes.`);
  }
  expect(refused).toBeGreaterThan(0);
});
