import type { Link } from '../../../contract/link.ts';
import type { TransportListener } from '../../../contract/transport.ts';

/** Listens to a link, and keeps what it hears. */
export function record(link: Link) {
  const heard = { datagrams: [] as Uint8Array[], pathChanges: 0, closes: 0 };
  link.listen({
    onDatagram: (data) => heard.datagrams.push(data),
    onOrdered() {},
    onReady() {},
    onPathChange: () => heard.pathChanges++,
    onClose: () => heard.closes++,
  });
  return heard;
}

export class RecordingListener implements TransportListener {
  links: Link[] = [];
  offline: { from: string; data: Uint8Array }[] = [];
  migration = false;

  onLink(link: Link) {
    this.links.push(link);
  }

  onOffline(from: string, data: Uint8Array) {
    this.offline.push({ from, data });
  }

  allowsAddressMigration() {
    return this.migration;
  }
}
