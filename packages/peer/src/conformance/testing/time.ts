import { assert } from 'chai';
import { numbered } from './payloads.ts';
import { PATIENCE_MS, type Scenarios } from './stage.ts';

// The clocks are an hour apart, so even this tolerance, which no loaded machine breaks, shows that they were aligned.
const TOLERANCE_MS = PATIENCE_MS;

export const time: Scenarios = {
  async 'pings follow the round trip'(stage) {
    const [host, client] = await stage.star(1);
    const lowestMs = client.getLowestPing(host.id);
    const slowMs = client.getAveragePing(host.id) + 200;
    assert.isAtLeast(lowestMs, 0);
    assert.equal(client.getLastPing('nobody'), -1);
    host.applyNetworkSimulator({ latencyMs: slowMs + 50 });
    await stage.repeat(
      () => client.ping(host.id),
      () => client.getLastPing(host.id) > slowMs && client.getAveragePing(host.id) > slowMs - 100,
    );
    assert.isAtMost(client.getLowestPing(host.id), lowestMs);
  },

  async 'the clock offset is known at once, and timestamps arrive in the receiver’s time'(stage) {
    const [host, client] = await stage.star(1);
    const offsetMs = host.clock.now() - client.clock.now();
    assert.isAbove(Math.abs(offsetMs), 10 * TOLERANCE_MS);
    assert.closeTo(client.getClockOffset(host.id), offsetMs, TOLERANCE_MS);
    assert.closeTo(host.getClockOffset(client.id), -offsetMs, TOLERANCE_MS);

    const timestamp = client.clock.now() - 10 * TOLERANCE_MS;
    client.send(numbered(1), { to: host.id, timestamp });
    client.send(numbered(2), { to: host.id });
    await stage.flush(client, host);
    assert.closeTo(Number(host.log.packet[0].timestamp), timestamp + offsetMs, TOLERANCE_MS);
    assert.isUndefined(host.log.packet[1].timestamp);
  },
};
