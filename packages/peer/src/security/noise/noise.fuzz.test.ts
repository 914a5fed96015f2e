import { expect, it } from 'vitest';
import { hear, plainLinks, tap } from './testing/links.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 3000);
/** Damaged copies that come before each true handshake packet, at most. */
const MAX_BURST = 300;
const LONG_MS = 3_600_000;

let state = 1;
function below(limit: number) {
  state = (state * 48_271) % 0x7fff_ffff;
  return state % limit;
}

/** A copy that differs from `packet`. */
function damage(packet: Uint8Array, keepsLength: boolean) {
  const copy = new Uint8Array(keepsLength ? packet.length : (packet.length + 1 + below(200)) % (packet.length + 100));
  copy.set(packet.subarray(0, copy.length));
  if (below(4) === 0) copy[0] = 0xf0 + below(8);
  for (let edits = below(3); edits > 0; edits--) copy[1 + below(copy.length + 1)] = below(256);
  if (Buffer.compare(copy, packet) === 0) copy[below(copy.length)] ^= 1 << below(8);
  return copy;
}

it(
  'ends a handshake among damaged packets with a typed error or a working link',
  async () => {
    const seen = new Set<string>();
    for (let seed = 1, inputs = 0; inputs < RUNS || seed < 12; seed++) {
      const { network, secure } = await plainLinks({ seed });
      const sameLengthOdds = [5, 50, 500][seed % 3];
      network.intercept((data, { from, to }) => {
        for (let count = below(MAX_BURST); count > 0; count--, inputs++) {
          network.inject(from, to, damage(data, below(sameLengthOdds) === 0));
        }
        return data;
      });
      const [client, host] = await network.run(Promise.allSettled([secure('client'), secure('host')]));
      network.intercept();
      for (const end of [client, host]) {
        seen.add(end.status);
        if (end.status === 'rejected') expect(end.reason.name).toBe('RallynetError');
      }
      if (client.status === 'rejected' || host.status === 'rejected') continue;
      const heard = hear(host.value);
      client.value.datagrams.send(Uint8Array.of(1));
      await network.advance(100);
      expect(heard.datagrams).toEqual([Uint8Array.of(1)]);
    }
    expect([...seen].sort()).toEqual(['fulfilled', 'rejected']);
  },
  LONG_MS,
);

it(
  'delivers no damaged packet on either pipe, and every true one after them',
  async () => {
    const { network, links, secureBoth } = await plainLinks();
    const { client, host } = await secureBoth();
    const [heard, sent] = [hear(host), tap(links.client)];
    for (let inputs = 0; inputs < RUNS; inputs += 100) {
      const pipe = inputs % 200 ? 'ordered' : 'datagrams';
      const message = Uint8Array.from({ length: below(200) }, () => below(256));
      // The true packet is slowed, so that its counter is still fresh when the damaged ones arrive.
      network.setConditions({ latencyMs: pipe === 'datagrams' ? 20 : 0 });
      client[pipe].send(message);
      network.setConditions({ latencyMs: 0 });
      const [packet] = sent.splice(0);
      for (let count = 0; count < 100; count++) {
        const damaged = damage(packet, below(2) === 0);
        if (pipe === 'ordered') damaged[3] ^= 0x80;
        links.client[pipe].send(damaged);
      }
      sent.length = 0;
      await network.advance(100);
      expect([...heard.datagrams.splice(0), ...heard.ordered.splice(0)]).toEqual([message]);
    }
  },
  LONG_MS,
);
