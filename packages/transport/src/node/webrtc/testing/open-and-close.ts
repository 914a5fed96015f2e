import { listenOn } from '../../../webrtc/testing/recorder.ts';
import { nodeWebRtcTransport } from '../node-webrtc-transport.ts';

// Run as a process of its own, which must then end by itself.

const [signaling, port] = process.argv.slice(2);
const host = nodeWebRtcTransport({ signaling, id: 'host', host: '127.0.0.1', relay: false, port: Number(port) });
const client = nodeWebRtcTransport({ signaling, id: 'client', host: '127.0.0.1', relay: false });
await listenOn(host);
await listenOn(client);
const { path } = await client.dial('host', 20_000);
const pending = client.dial('host', 20_000).catch((error) => error.code);
client.close();
host.close();
console.log(path, await pending);
