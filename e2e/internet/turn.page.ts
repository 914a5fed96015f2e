import { webRtcTransport } from 'rallynet';
import { join } from './game.page.ts';

export * from './game.page.ts';

/** Joins with no direct path and no WebSocket relay to fall back on. */
export function joinThroughTurn(name: string, signaling: string) {
  return join(name, { transport: webRtcTransport({ signaling, iceTransportPolicy: 'relay', relay: false }) });
}
