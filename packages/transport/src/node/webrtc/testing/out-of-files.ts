import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { openSync } from 'node:fs';
import { devNull } from 'node:os';
import { listenOn } from '../../../webrtc/testing/recorder.ts';
import { nodeWebRtcTransport } from '../node-webrtc-transport.ts';

// Run as a process of its own, under a low limit on open files.

const [signaling] = process.argv.slice(2);
const host = '127.0.0.1';
const probe = createSocket('udp4').bind(0, host);
await once(probe, 'listening');
const { port } = probe.address();
await once(probe.close(), 'close');

// One end has its socket already, so the other fails both as it offers and as it answers.
const bound = nodeWebRtcTransport({ signaling, id: 'bound', host, port });
const starved = nodeWebRtcTransport({ signaling, id: 'starved', host });
await listenOn(bound);
await listenOn(starved);

function useUpFiles(): void {
  try {
    for (let count = 0; count < 256; count++) openSync(devNull, 'r');
  } catch {
    // None is left.
  }
}

useUpFiles();
const answered = await bound.dial('starved', 20_000);
useUpFiles();
const offered = await starved.dial('bound', 20_000);
console.log(answered.path, offered.path);
bound.close();
starved.close();
