import type { Link, Transport } from '../../index.ts';

/** Listens to a link and keeps what it hears. */
export function record(link: Link) {
  const heard = {
    link,
    datagrams: [] as Uint8Array[],
    ordered: [] as Uint8Array[],
    paths: [] as string[],
    readyCount: 0,
    closeCount: 0,
  };
  link.listen({
    onDatagram: (data) => heard.datagrams.push(data),
    onOrdered: (data) => heard.ordered.push(data),
    onReady: () => heard.readyCount++,
    onPathChange: () => heard.paths.push(link.path),
    onClose: () => heard.closeCount++,
  });
  return heard;
}
export type Recorded = ReturnType<typeof record>;

/** Opens a transport, and keeps the links and offline messages that come to it. */
export async function listenOn(transport: Transport) {
  const heard = { transport, links: [] as Recorded[], offline: [] as [string, Uint8Array][] };
  await transport.open({
    onLink: (link) => heard.links.push(record(link)),
    onOffline: (from, data) => heard.offline.push([from, data]),
    allowsAddressMigration: () => false,
  });
  return heard;
}
