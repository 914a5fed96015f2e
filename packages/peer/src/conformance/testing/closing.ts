import { assert } from 'chai';
import { numbered, numbersAt, upTo } from './payloads.ts';
import type { Scenarios } from './stage.ts';

export const closing: Scenarios = {
  async '5,000 sends followed at once by a close all arrive'(stage) {
    const [host, client] = await stage.star(1);
    let countAtDisconnect = 0;
    host.on('disconnect', () => {
      countAtDisconnect = host.log.packet.length;
    });
    for (const number of upTo(5000)) client.send(numbered(number), { to: host.id });
    await client.closeConnection(host.id, { message: 'bye' });
    await stage.until(() => host.log.disconnect.length);
    assert.deepEqual([countAtDisconnect, numbersAt(host)], [5000, upTo(5000)]);
    assert.deepEqual(host.log.disconnect, [{ id: client.id, reason: 'remote-closed', message: 'bye' }]);
    assert.equal(client.log.disconnect[0].reason, 'closed');
    assert.equal(client.send(numbered(0), { to: host.id }), 0);
  },

  async 'a kicked peer is told why, and can come back'(stage) {
    const [host, client] = await stage.star(1);
    await host.kick(client.id, 'idle');
    await stage.until(() => client.log.disconnect.length);
    assert.deepEqual(client.log.disconnect, [{ id: host.id, reason: 'kicked', message: 'idle' }]);
    await stage.connect(client, host);
    await stage.flush(host, client);
  },

  async 'a shutdown delivers what is queued to everyone, and the peer can start again'(stage) {
    const [host, ...clients] = await stage.star(2);
    host.send(numbered(1, 100_000), { broadcast: true });
    await host.disconnect({ message: 'maintenance' });
    assert.isFalse(host.isActive());
    for (const client of clients) {
      assert.include(await stage.until(() => client.log.disconnect[0]), {
        reason: 'remote-shutdown',
        message: 'maintenance',
      });
      assert.deepEqual(numbersAt(client), [1]);
    }
    await stage.start(host);
    await stage.connect(clients[0], host);
  },

  async 'a close without notice is not taken for an orderly one'(stage) {
    const [host, client] = await stage.star(1);
    await client.closeConnection(host.id, { notify: false });
    assert.oneOf((await stage.until(() => host.log.disconnect[0])).reason, ['link-closed', 'timeout']);
  },

  async 'a silent remote times out, and an idle one does not'(stage) {
    const [host, silent, idle] = await stage.star(2);
    silent.applyNetworkSimulator({ loss: 1 });
    host.setTimeoutTime(500, silent.id);
    assert.include(await stage.until(() => host.log.disconnect[0]), { id: silent.id, reason: 'timeout' });
    await stage.flush(idle, host);
    assert.deepEqual(host.getConnectionList(), [idle.id]);
  },
};
