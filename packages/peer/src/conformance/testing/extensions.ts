import { assert } from 'chai';
import { huffmanCode, Router } from '../../index.ts';
import { bytesOf, numbered, numbersAt, textOf, upTo } from './payloads.ts';
import { add, callTo } from './rpc.ts';
import { codeOf, type Scenarios } from './stage.ts';

export const extensions: Scenarios = {
  async 'static data comes with a connection, and again when it is sent'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    host.setRemoteStaticData(host.id, bytesOf('desert'));
    await stage.connect(client, host);
    await stage.until(() => textOf(client.getRemoteStaticData(host.id)) === 'desert');
    host.setRemoteStaticData(host.id, bytesOf('harbour'));
    host.sendStaticData();
    await stage.until(() => textOf(client.getRemoteStaticData(host.id)) === 'harbour');
    assert.deepEqual(
      client.log.staticData.map(({ from, data }) => [from, textOf(data)]),
      ['desert', 'harbour'].map((text) => [host.id, text]),
    );
  },

  async 'a router reaches a peer through a common neighbour'(stage) {
    const [host, a, b] = await stage.star(2);
    for (const peer of [host, a, b]) {
      peer.setRouterInterface(new Router({ via: () => host.id, forwards: () => peer === host }));
    }
    for (const number of upTo(20)) a.send(numbered(number, number === 5 ? 50_000 : 20), { to: b.id });
    await stage.until(() => b.log.packet.length === 20);
    assert.deepEqual([numbersAt(b), b.log.packet[0].from, numbersAt(host)], [upTo(20), a.id, []]);
    assert.isFalse(a.isConnected(b.id));

    b.registerAsRemoteProcedureCall(add, (args) => args.a + args.b);
    assert.equal(await a.rpc(add, { a: 1, b: 2 }, callTo(b)), 3);
    b.registerAsRemoteProcedureCall(add, () => b.disconnect().then(() => 0));
    assert.equal(await codeOf(a.rpc(add, { a: 1, b: 2 }, callTo(b))), 'disconnected');
  },

  async 'a Huffman layer built from real traffic shrinks it and changes nothing'(stage) {
    const [host, client] = await stage.star(1);
    const text = 'go east, go east, go west, '.repeat(20);
    const exchange = async () => {
      for (const _ of upTo(40)) client.send(bytesOf(text), { to: host.id, priority: 'medium' });
      await stage.until(() => host.log.packet.length === 40);
      assert.deepEqual([...new Set(host.log.packet.splice(0).map(({ data }) => textOf(data)))], [text]);
    };
    client.setCompileFrequencyTable(true);
    await exchange();
    const table = client.getOutgoingFrequencyTable();
    assert.isOk(table);
    for (const peer of [client, host]) {
      await peer.disconnect();
      peer.generateCompressionLayer(huffmanCode(table), peer === host);
      await stage.start(peer);
    }
    await stage.connect(client, host);
    await exchange();
    assert.closeTo(client.getCompressionRatio(), 0.4, 0.1);
    assert.closeTo(host.getDecompressionRatio(), client.getCompressionRatio(), 0.01);
  },
};
