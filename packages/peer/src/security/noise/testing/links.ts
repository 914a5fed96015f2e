import type { Link } from '@rallynet/transport';
import { SimulatedNetwork, type SimulatedNetworkOptions } from '@rallynet/transport/simulator';
import type { Security } from '../../security.ts';
import { noiseSecurity } from '../noise-security.ts';

export const TIMEOUT_MS = 10_000;

/** A simulated link between 'client' and 'host', not yet secured. */
export async function plainLinks(options: SimulatedNetworkOptions = {}) {
  const network = new SimulatedNetwork({ latencyMs: 10, ...options });
  const transports = { client: network.transport('client'), host: network.transport('host') };
  const accepted: Link[] = [];
  for (const transport of Object.values(transports)) {
    await transport.open({
      onLink: (link) => accepted.push(link),
      onOffline() {},
      allowsAddressMigration: () => false,
    });
  }
  const client = await network.run(transports.client.dial('host', TIMEOUT_MS));
  const links = { client, host: accepted[0] };
  const secure = (end: 'client' | 'host', security: Security = noiseSecurity()) =>
    security.secure(links[end], { dialled: end === 'client', timeoutMs: TIMEOUT_MS, transport: transports[end] });
  const secureBoth = async (clientSecurity?: Security, hostSecurity?: Security) => {
    const both = Promise.all([secure('client', clientSecurity), secure('host', hostSecurity)]);
    const [client, host] = await network.run(both);
    return { client, host };
  };
  /** Each end's error code, or 'secured'. */
  const outcomes = (clientSecurity?: Security, hostSecurity?: Security) =>
    network.run(Promise.all([secure('client', clientSecurity), secure('host', hostSecurity)].map(outcomeOf)));
  return { network, links, secure, secureBoth, outcomes };
}

export function outcomeOf(securing: Promise<unknown>): Promise<string> {
  return securing.then(
    () => 'secured',
    (error) => error.code,
  );
}

/** Listens to a link, and lists what it hears. */
export function hear(link: Link) {
  const heard = { datagrams: [] as Uint8Array[], ordered: [] as Uint8Array[], events: [] as string[] };
  link.listen({
    onDatagram: (data) => heard.datagrams.push(data),
    onOrdered: (data) => heard.ordered.push(data),
    onReady: () => heard.events.push('ready'),
    onPathChange: () => heard.events.push('path'),
    onClose: () => heard.events.push('close'),
  });
  return heard;
}

/** Lists what is sent on a link's pipes. */
export function tap(link: Link) {
  const sent: Uint8Array[] = [];
  for (const pipe of [link.datagrams, link.ordered]) {
    if (!pipe) continue;
    const { send } = pipe;
    pipe.send = (data) => {
      sent.push(data.slice());
      send(data);
    };
  }
  return sent;
}
