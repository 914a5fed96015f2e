import { assert } from 'chai';
import type { Reliability } from '../../index.ts';
import { ascending, BAD_NETWORK, numbered, numberOf, numbersAt, upTo } from './payloads.ts';
import type { Scenarios, Stage } from './stage.ts';

const COUNT = 300;
const MEGABYTE = 1_000_000;

/** The numbers that arrive, in order of arrival, of `COUNT` messages sent over a bad network. */
async function sendOverBadNetwork(stage: Stage, reliability: Reliability) {
  const [host, client] = await stage.star(1);
  client.applyNetworkSimulator(BAD_NETWORK);
  for (const number of upTo(COUNT)) {
    client.send(numbered(number, 100), { to: host.id, reliability, priority: 'medium' });
    if (number % 3 === 0) await stage.sleep(2);
  }
  await client.closeConnection(host.id);
  await stage.until(() => host.log.disconnect.length);
  return numbersAt(host);
}

export const delivery: Scenarios = {
  async 'unreliable messages arrive at most once'(stage) {
    const numbers = await sendOverBadNetwork(stage, 'unreliable');
    assert.isNotEmpty(numbers);
    assert.lengthOf(numbers, new Set(numbers).size);
  },

  async 'unreliable-sequenced messages never go backwards'(stage) {
    const numbers = await sendOverBadNetwork(stage, 'unreliable-sequenced');
    assert.isNotEmpty(numbers);
    assert.deepEqual(numbers, ascending(new Set(numbers)));
  },

  async 'reliable messages arrive exactly once'(stage) {
    assert.deepEqual(ascending(await sendOverBadNetwork(stage, 'reliable')), upTo(COUNT));
  },

  async 'reliable-ordered messages arrive once and in order'(stage) {
    assert.deepEqual(await sendOverBadNetwork(stage, 'reliable-ordered'), upTo(COUNT));
  },

  async 'reliable-sequenced messages never go backwards, and end with the newest'(stage) {
    const numbers = await sendOverBadNetwork(stage, 'reliable-sequenced');
    assert.deepEqual(numbers, ascending(new Set(numbers)));
    assert.equal(numbers.at(-1), COUNT - 1);
  },

  async 'each of 32 channels keeps its order, whatever the priorities and sizes'(stage) {
    const [host, client] = await stage.star(1);
    const priorities = ['low', 'immediate', 'medium', 'high', 'low'] as const;
    client.applyNetworkSimulator(BAD_NETWORK);
    for (const number of upTo(320)) {
      const options = { to: host.id, channel: number % 32, priority: priorities[number % 5] };
      client.send(numbered(number, number % 41 ? 20 : 5000), options);
    }
    await stage.until(() => host.log.packet.length === 320);
    const byChannel = (numbers: number[]) => numbers.sort((a, b) => (a % 32) - (b % 32));
    assert.deepEqual(byChannel(numbersAt(host)), byChannel(upTo(320)));
  },

  async 'a broadcast reaches everyone but the exception'(stage) {
    const [host, first, second, excepted] = await stage.star(3);
    host.send(numbered(1), { broadcast: true, except: excepted.id });
    for (const client of [first, second, excepted]) await stage.flush(host, client);
    assert.deepEqual([first, second, excepted].map(numbersAt), [[1], [1], []]);
  },

  async 'messages of every size around a datagram’s arrive whole'(stage) {
    const [host, client] = await stage.star(1);
    const lengths = [...upTo(160).map((index) => 1080 + index), 16_383, 16_384, 16_385, 70_000];
    for (const length of lengths) client.send(numbered(length, length), { to: host.id });
    await stage.flush(client, host);
    assert.deepEqual(numbersAt(host), lengths);
    assert.deepEqual(
      host.log.packet.map(({ data }) => data.length),
      lengths,
    );
  },

  async 'a 10 MB message arrives intact, with progress, and a small one overtakes it'(stage) {
    const [host, client] = await stage.star(1);
    host.setSplitMessageProgressInterval(50);
    host.once('progress', () => client.send(numbered(2), { to: host.id, channel: 1 }));
    client.send(numbered(1, 10 * MEGABYTE), { to: host.id, priority: 'low' });
    // Any progress renews the wait, so a slow machine takes longer and still passes.
    while (host.log.packet.length < 2) {
      const steps = host.log.progress.length;
      await stage.until(() => host.log.progress.length > steps || host.log.packet.length === 2);
    }
    assert.deepEqual(numbersAt(host), [2, 1]);
    assert.lengthOf(host.log.packet[1].data, 10 * MEGABYTE);
    const received = host.log.progress.map(({ receivedBytes }) => receivedBytes);
    assert.isAbove(received.length, 5);
    assert.deepEqual(received, ascending(new Set(received)));
    assert.include(host.log.progress[0], { from: client.id, totalBytes: 10 * MEGABYTE });
  },

  async 'receipts tell of delivery and of loss'(stage) {
    const [host, client] = await stage.star(1);
    client.applyNetworkSimulator({ loss: 1 });
    const lost = client.send(numbered(1), { to: host.id, reliability: 'unreliable', receipt: true });
    const resent = client.send(numbered(2), { to: host.id, receipt: true });
    await stage.until(() => client.getQueuedBytes(host.id) === 0);
    client.applyNetworkSimulator();
    await stage.until(() => client.log.receipt.length === 2);
    assert.sameDeepMembers(client.log.receipt, [
      { to: host.id, serial: lost, delivered: false },
      { to: host.id, serial: resent, delivered: true },
    ]);
    assert.deepEqual(numbersAt(host), [2]);
  },

  async 'a full queue refuses a send, and says when it has room'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer({ maxMessageBytes: MEGABYTE })];
    await stage.connect(client, host);
    const message = numbered(1, MEGABYTE);
    const accepted = upTo(100).filter(() => client.send(message, { to: host.id })).length;
    assert.isAbove(accepted, 0);
    assert.isBelow(accepted, 100);
    assert.isAtLeast(client.getQueuedBytes(host.id), accepted * MEGABYTE);
    assert.deepEqual(await stage.until(() => client.log.drain[0]), { id: host.id });
    assert.isAbove(client.send(numbered(2), { to: host.id }), 0);
  },

  async 'a smaller MTU bounds every datagram'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    const lengths: number[] = [];
    client.setMtuSize(576);
    await stage.connect(client, host);
    client.attachPlugin({ onDatagram: (_id, data, outgoing) => void (outgoing && lengths.push(data.length)) });
    for (const number of upTo(50)) client.send(numbered(number, 200), { to: host.id });
    await stage.flush(client, host);
    assert.deepEqual(numbersAt(host), upTo(50));
    assert.isAbove(Math.max(...lengths), 400);
    assert.isAtMost(Math.max(...lengths), 576);
  },

  async 'with no listener, packets wait for receive()'(stage) {
    const [host, client] = await stage.star(1);
    host.removeAllListeners('packet');
    for (const number of [1, 2]) client.send(numbered(number), { to: host.id });
    host.pushBackPacket(await stage.until(() => host.receive()), true);
    for (const number of [1, 2]) assert.equal(numberOf((await stage.until(() => host.receive())).data), number);
    assert.isUndefined(host.receive());
  },

  async 'a plugin can consume a packet, and a listener that throws stops nothing'(stage) {
    const [host, client] = await stage.star(1);
    host.attachPlugin({ onReceive: ({ data }) => data.length === 50 });
    host.once('packet', () => assert.fail('a bug in the game'));
    for (const number of upTo(3)) client.send(numbered(number, number === 1 ? 50 : 20), { to: host.id });
    await stage.flush(client, host);
    assert.deepEqual(numbersAt(host), [0, 2]);
    assert.lengthOf(host.log.error.splice(0), 1);
  },

  async 'statistics count what was sent'(stage) {
    const [host, client] = await stage.star(1);
    for (const number of upTo(100)) client.send(numbered(number, 500), { to: host.id });
    await stage.flush(client, host);
    const [sender, receiver] = [client.getStatistics(host.id), host.getStatistics(client.id)];
    assert.isAbove(Number(sender?.bytesSent), 50_000);
    assert.isAbove(Number(receiver?.bytesReceived), 50_000);
    assert.isBelow(Number(receiver?.bytesSent), 25_000);
    assert.equal(sender?.path, 'direct');
  },
};
