import { assert } from 'chai';
import { numbered, numbersAt, upTo } from './payloads.ts';
import { codeOf, refusal, type Scenarios } from './stage.ts';

export const connections: Scenarios = {
  async 'both ends learn of a connection, its ids and its index'(stage) {
    const [host, first, second] = await stage.star(2);
    assert.deepEqual(first.log.connect, [{ id: host.id, incoming: false }]);
    assert.deepEqual(
      host.log.connect,
      [first, second].map(({ id }) => ({ id, incoming: true })),
    );
    assert.sameMembers(host.getConnectionList(), [first.id, second.id]);
    for (const { id } of [first, second]) assert.equal(host.getPlayerIdFromIndex(host.getIndexFromPlayerId(id)), id);
    assert.equal(first.getIndexFromPlayerId(second.id), -1);
    assert.equal(first.getExternalId(host.id), first.id);
    assert.isString(host.getLocalIp(host.getNumberOfAddresses() - 1));
    assert.equal(await first.connect(host.id), host.id);
    assert.lengthOf(first.log.connect, 1);
  },

  async 'a message sent the instant a connection opens arrives'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    for (const peer of [host, client]) peer.on('connect', ({ id }) => peer.send(numbered(7), { to: id }));
    await stage.connect(client, host);
    await stage.until(() => host.log.packet.length && client.log.packet.length);
    assert.deepEqual([numbersAt(host), numbersAt(client)], [[7], [7]]);
    assert.equal(host.log.packet[0].from, client.id);
  },

  async 'two peers that call each other at once get one connection'(stage) {
    const [a, b] = [await stage.peer(), await stage.peer()];
    for (const peer of [a, b]) {
      peer.on('connect', ({ id }) => {
        for (const number of upTo(3)) peer.send(numbered(number), { to: id });
      });
    }
    await Promise.all([stage.connect(a, b), stage.connect(b, a)]);
    await stage.sleep(300);
    await stage.flush(a, b);
    await stage.flush(b, a);
    for (const peer of [a, b]) {
      assert.deepEqual([peer.log.connect.length, peer.log.disconnect, numbersAt(peer)], [1, [], upTo(3)]);
    }
  },

  async 'a full host refuses, until someone leaves'(stage) {
    const [host, first] = await stage.star(1);
    const second = await stage.peer();
    host.setMaximumIncomingConnections(1);
    assert.equal(await refusal(second, host), 'full');
    await first.closeConnection(host.id);
    await stage.until(() => !host.isConnected(first.id));
    await stage.connect(second, host);
  },

  async 'a peer makes no more connections than its own limit'(stage) {
    const [first, second, client] = [await stage.peer(), await stage.peer(), await stage.peer({ maxConnections: 1 })];
    await stage.connect(client, first);
    assert.equal(await refusal(client, second), 'too-many-connections');
    assert.equal(await refusal(second, client), 'full');
  },

  async 'only the right password gets in'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    host.setIncomingPassword('open sesame');
    assert.equal(await refusal(client, host), 'wrong-password');
    assert.equal(await refusal(client, host, 'open sesame!'), 'wrong-password');
    assert.isEmpty(host.log.connect);
    await stage.connect(client, host, 'open sesame');
  },

  async 'a call to nobody gets no answer, and can be aborted'(stage) {
    const [gone, client] = [await stage.peer(), await stage.peer()];
    await gone.disconnect();
    assert.equal(await codeOf(client.connect(gone.id, { timeoutMs: 200 })), 'no-answer');
    const controller = new AbortController();
    const calling = codeOf(client.connect(gone.id, { signal: controller.signal }));
    controller.abort();
    assert.equal(await calling, 'aborted');
  },

  async 'a ban drops and refuses its target alone, until it is lifted'(stage) {
    const [host, banned, other] = await stage.star(2);
    host.addToBanList(banned.id);
    assert.equal((await stage.until(() => banned.log.disconnect[0])).reason, 'banned');
    assert.equal(await refusal(banned, host), 'banned');
    assert.deepEqual(host.getConnectionList(), [other.id]);
    host.removeFromBanList(banned.id);
    await stage.connect(banned, host);
  },

  async 'a ban takes wildcards, and expires'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    const pattern = `${client.id.slice(0, -1)}*`;
    host.addToBanList(pattern);
    assert.equal(await refusal(client, host), 'banned');
    host.clearBanList();
    host.addToBanList(pattern, 200);
    assert.isTrue(host.isBanned(client.id));
    await stage.until(() => !host.isBanned(client.id));
    await stage.connect(client, host);
  },
};
