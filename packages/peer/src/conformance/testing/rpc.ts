import { BitStream, i32, struct, u8, utf8 } from '@rallynet/bitstream';
import { assert } from 'chai';
import { defineRpc, NetworkIdManager, rawBits } from '../../index.ts';
import { BAD_NETWORK, upTo } from './payloads.ts';
import { codeOf, PATIENCE_MS, type Scenarios } from './stage.ts';

export const add = defineRpc('add', { args: struct({ a: i32, b: i32 }), reply: i32 });
const say = defineRpc('say', { args: utf8 });
export const callTo = ({ id }: { id: string }) => ({ to: id, timeoutMs: PATIENCE_MS });

export const rpc: Scenarios = {
  async 'each call gets its own reply over a bad network'(stage) {
    const [host, client] = await stage.star(1);
    const callers: string[] = [];
    host.registerAsRemoteProcedureCall(add, async ({ a, b }, { from }) => {
      callers.push(from);
      await stage.sleep(a % 7);
      return a + b;
    });
    client.applyNetworkSimulator({ ...BAD_NETWORK, bothWays: true });
    const sums = await Promise.all(upTo(50).map((a) => client.rpc(add, { a, b: -a - a }, callTo(host))));
    assert.deepEqual(
      sums,
      upTo(50).map((a) => 0 - a),
    );
    assert.deepEqual(callers, new Array(50).fill(client.id));
  },

  async 'raw bit streams go both ways'(stage) {
    const [host, client] = await stage.star(1);
    const double = defineRpc('double', { args: rawBits, reply: rawBits });
    const streamOf = (value: number) => {
      const stream = new BitStream();
      stream.write(u8, value);
      return stream;
    };
    host.registerAsRemoteProcedureCall(double, (input) => streamOf(2 * input.read(u8)));
    assert.equal((await client.rpc(double, streamOf(21), callTo(host))).read(u8), 42);
  },

  async 'a method runs on the object with that network id'(stage) {
    const [host, client] = await stage.star(1);
    const objects = new NetworkIdManager<{ bonus: number }>();
    const [, networkId] = [objects.add({ bonus: 100 }), objects.add({ bonus: 200 })];
    host.registerClassMemberRpc(add, (object, { a, b }) => object.bonus + a + b, objects);
    assert.equal(await client.rpc(add, { a: 1, b: 2 }, { ...callTo(host), networkId }), 203);
    const missing = client.rpc(add, { a: 1, b: 2 }, { ...callTo(host), networkId: networkId + 1 });
    assert.equal(await codeOf(missing), 'rpc-no-object');
  },

  async 'a broadcast call reaches everyone but the exception'(stage) {
    const [host, ...clients] = await stage.star(2);
    const heard: string[][] = [[], []];
    for (const [index, client] of clients.entries()) {
      client.registerAsRemoteProcedureCall(say, (text) => void heard[index].push(text));
    }
    host.rpc(say, 'secret', { broadcast: true, except: clients[1].id });
    const outcomes = await host.rpc(say, 'hello', { broadcast: true, reply: true, timeoutMs: PATIENCE_MS });
    assert.sameMembers(
      outcomes.map(({ from }) => from),
      clients.map(({ id }) => id),
    );
    assert.deepEqual(heard, [['secret', 'hello'], ['hello']]);
  },

  async 'each way that a call fails has its own code'(stage) {
    const [host, client] = await stage.star(1);
    const call = (options = {}) => client.rpc(say, 'hi', { ...callTo(host), ...options });
    assert.equal(await codeOf(call()), 'rpc-unknown');

    host.registerAsRemoteProcedureCall(say, () => assert.fail('out of ink'));
    const failure = await call().catch((error) => error);
    assert.equal(failure.code, 'rpc-failed');
    assert.include(failure.message, 'out of ink');
    host.log.error.length = 0;

    host.registerAsRemoteProcedureCall(say, () => new Promise<void>(() => {}));
    assert.equal(await codeOf(call({ timeoutMs: 100 })), 'rpc-timeout');
    const controller = new AbortController();
    const pending = [call({ signal: controller.signal }), call()].map(codeOf);
    controller.abort();
    await host.kick(client.id);
    assert.deepEqual(await Promise.all(pending), ['aborted', 'disconnected']);
    assert.equal(await codeOf(call()), 'not-connected');
  },

  async 'a name shrinks after its first use'(stage) {
    const [host, client] = await stage.star(1);
    const wordy = defineRpc('x'.repeat(60));
    host.registerAsRemoteProcedureCall(wordy, () => {});
    for (const _ of upTo(10)) await client.rpc(wordy, undefined, callTo(host));
    assert.isBelow(Number(client.getRpcStatistics().get(wordy.name)?.bytesSent), 3 * wordy.name.length);
  },
};
