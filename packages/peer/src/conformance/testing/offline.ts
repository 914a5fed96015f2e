import { assert } from 'chai';
import { bytesOf, textOf } from './payloads.ts';
import type { Scenarios } from './stage.ts';

export const offline: Scenarios = {
  async 'a ping brings back the response, with no connection'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    host.setOfflinePingResponse(bytesOf('3 of 8 players'));
    const pong = await stage.repeat(
      () => client.ping(host.id),
      () => client.log.pong[0],
    );
    assert.deepEqual([pong.from, textOf(pong.data)], [host.id, '3 of 8 players']);
    assert.isAtLeast(pong.pingMs, 0);
    assert.isEmpty(host.log.connect);
  },

  async 'a ping can ask only those that have room'(stage) {
    const [full, open, client] = [await stage.peer(), await stage.peer(), await stage.peer()];
    full.setMaximumIncomingConnections(0);
    await stage.repeat(
      () => [full, open].map(({ id }) => client.ping(id, { onlyReplyOnAcceptingConnections: true })),
      () => client.log.pong.length >= 2,
    );
    assert.deepEqual([...new Set(client.log.pong.map(({ from }) => from))], [open.id]);
  },

  async 'an advertisement arrives with no connection'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    const { from, data } = await stage.repeat(
      () => host.advertiseSystem(client.id, bytesOf('join me')),
      () => client.log.advertise[0],
    );
    assert.deepEqual([from, textOf(data)], [host.id, 'join me']);
  },
};
