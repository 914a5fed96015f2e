import { Peer } from 'rallynet/peer';
import { type Transport, webRtcTransport } from 'rallynet/transport';
import { type Channel, type Line, sleep } from './channel.ts';

/** Which of the two tabs this is. The sender dials. */
export type Side = 'sender' | 'receiver';

/** A peer with default settings, whose address is its side. */
export async function openPeer(
  room: string,
  side: Side,
  makeTransport: (options: { room: string; id: string }) => Transport = webRtcTransport,
): Promise<Peer> {
  const peer = new Peer(makeTransport({ room, id: side }));
  await peer.initialize({ maxConnections: 1 });
  peer.setMaximumIncomingConnections(1);
  return peer;
}

function wrap(peer: Peer, to: string): Channel {
  const options = { to, reliability: 'reliable-ordered', priority: 'high' } as const;
  return {
    send: (data) => {
      if (!peer.send(data, options)) throw new Error('The peer refused a message.');
    },
    drainedTo: async (bytes) => {
      while (peer.getQueuedBytes(to) > bytes) await sleep(1);
    },
    listen: (onMessage) => void peer.removeAllListeners('packet').on('packet', ({ data }) => onMessage(data)),
    close: () => peer.disconnect({ timeoutMs: 0 }),
  };
}

/** rallynet's `Peer` over `webRtcTransport`. */
export async function openPeerLine(name: string, side: Side): Promise<Line> {
  const peer = await openPeer(name, side);
  return {
    answered: new Promise((resolve) => peer.once('connect', ({ id }) => resolve(wrap(peer, id)))),
    dial: async () => wrap(peer, await peer.connect('receiver')),
  };
}
