import { Peer } from 'rallynet/peer';
import { type WebRtcTransportOptions, webRtcTransport } from 'rallynet/transport';

const STREAM_INTERVAL_MS = 10;
/** Every so often a message is large enough to be split, so that it takes the ordered pipe. */
const LARGE_EVERY = 25;

let peer: Peer;
let timer: number | undefined;
const stream = { sent: 0, received: 0, faults: [] as string[] };

/** The content of a message follows from its number, so that each checks itself. */
function message(serial: number) {
  const data = Uint8Array.from({ length: serial % LARGE_EVERY ? 40 : 20_000 }, (_, i) => serial * 31 + i);
  new DataView(data.buffer).setUint32(0, serial);
  return data;
}

export async function open(options: WebRtcTransportOptions) {
  peer = new Peer(webRtcTransport(options));
  peer.on('packet', ({ data }) => {
    const expected = message(stream.received++);
    const isRight = data.length === expected.length && data.every((byte, i) => byte === expected[i]);
    if (!isRight) stream.faults.push(`message ${stream.received - 1} is wrong`);
  });
  peer.on('disconnect', ({ reason }) => stream.faults.push(reason));
  await peer.initialize({ maxConnections: 4 });
  peer.setMaximumIncomingConnections(4);
  // Long enough that a loaded machine cannot end the connection while a path is being replaced.
  peer.setTimeoutTime(60_000);
}

export const connect = (address: string) => peer.connect(address, { timeoutMs: 30_000 });
export const path = (id: string) => peer.getStatistics(id)?.path;
export const state = () => stream;

export function startStream(to: string) {
  timer = window.setInterval(() => {
    if (peer.send(message(stream.sent), { to, reliability: 'reliable-ordered' })) stream.sent++;
  }, STREAM_INTERVAL_MS);
}

/** Returns how many messages were sent. */
export function stopStream() {
  clearInterval(timer);
  return stream.sent;
}
