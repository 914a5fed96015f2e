import { webRtcTransport } from 'rallynet/transport';
import { conformance } from '../../../packages/peer/src/conformance/testing/suite.ts';

const { clock } = webRtcTransport();

/** Plays one scenario. Its peers share this page, and each pair has a real peer connection. */
export function play(index: number) {
  return conformance[index].play({ clock, transport: () => webRtcTransport({ room: `scenario-${index}` }) });
}
