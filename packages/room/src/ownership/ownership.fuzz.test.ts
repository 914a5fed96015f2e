import { Peer } from '@rallynet/peer';
import type { Port } from '@rallynet/peer/internal';
import { expect, test } from 'vitest';
import { encodeMessage } from '../membership/messages.ts';
import { corrupter, FUZZ_RUNS, FUZZ_TIMEOUT_MS } from '../testing/corrupt.ts';
import { Crate, Party } from '../testing/party.ts';
import { OWNERSHIP_PORT } from './host-requests.ts';

const MESSAGES_PER_VISIT = 20;

test("a stranger's requests and answers, whole or corrupt, change nothing", { timeout: FUZZ_TIMEOUT_MS }, async () => {
  const party = new Party({ latencyMs: 1 });
  const { network } = party;
  const [host, guest] = await party.gather(2);
  const crate = host.spawn(Crate);
  const stranger = new Peer(network.transport('stranger'));
  const port: Port = stranger.$openPort(OWNERSHIP_PORT, { onMessage: () => {} });
  await network.run(stranger.initialize({ maxConnections: 1 }));
  const corrupt = corrupter();
  for (let sent = 0; sent < FUZZ_RUNS; ) {
    await network.run(stranger.connect(host.id));
    for (const end = sent + MESSAGES_PER_VISIT; sent < end; sent++) {
      const valid = encodeMessage(sent % 5, [`${crate.networkId}`]);
      port.send(host.id, end - sent > MESSAGES_PER_VISIT - 5 ? valid : corrupt(valid));
    }
    await network.run(stranger.closeConnection(host.id));
    expect(crate.owner).toBe(host.id);
  }
  await network.advance(200);
  expect(await network.run(guest.requestOwnership(guest.all(Crate)[0]))).toBe(true);
});
