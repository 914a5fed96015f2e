import { type Link, type Transport, type WebRtcTransportOptions, webRtcTransport } from 'rallynet/transport';

// The bare transport, with no peer above it.

let transport: Transport;
let link: Link;
let pump = () => {};
const heard = { datagrams: [] as number[], ordered: [] as number[], paths: [] as string[], isClosed: false };

function adopt(opened: Link) {
  link = opened;
  link.listen({
    onDatagram: (data) => heard.datagrams.push(data.length),
    onOrdered: (data) => heard.ordered.push(data[0]),
    onReady: () => pump(),
    onPathChange: () => heard.paths.push(link.path),
    onClose: () => {
      heard.isClosed = true;
    },
  });
}

export async function open(options: WebRtcTransportOptions) {
  transport = webRtcTransport(options);
  await transport.open({ onLink: adopt, onOffline() {}, allowsAddressMigration: () => false });
}

/** Resolves to the path, or to the error's code and message. */
export async function dial(address: string, timeoutMs = 30_000) {
  try {
    adopt(await transport.dial(address, timeoutMs));
    return link.path;
  } catch (error) {
    const { code, message } = error as { code: string; message: string };
    return `${code}: ${message}`;
  }
}

export function sendDatagrams(lengths: number[]) {
  for (const length of lengths) link.datagrams.send(new Uint8Array(length));
}

/** Sends numbered messages of the largest size, as fast as the link takes them. Returns how many it took at once. */
export function sendBulk(count: number) {
  const data = new Uint8Array(link.ordered?.maxBytes ?? 0);
  let sentCount = 0;
  pump = () => {
    // One buffer is reused, as the contract allows.
    while (sentCount < count && link.ordered?.canSend()) link.ordered.send(data.fill(sentCount++));
  };
  pump();
  return sentCount;
}

export const state = () => ({ ...heard, datagrams: heard.datagrams.toSorted((a, b) => a - b) });
export const close = () => transport.close();
