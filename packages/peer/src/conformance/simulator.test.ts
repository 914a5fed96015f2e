import { SimulatedNetwork } from '@rallynet/transport/simulator';
import { describe, it } from 'vitest';
import { conformance } from './testing/suite.ts';

describe.each([
  ['WebRTC', { medium: 'webrtc' }, false],
  ['UDP', { medium: 'udp' }, false],
  ['WebRTC, secured', { medium: 'webrtc' }, true],
])('a peer on simulated %s', (_name, options, secured) => {
  for (const { name, play } of conformance) {
    it(name, async () => {
      const network = new SimulatedNetwork({ latencyMs: 20, jitterMs: 2, duplicate: 0.02, ...options });
      let count = 0;
      await network.run(play({ clock: network.clock, transport: () => network.transport(`peer-${count++}`), secured }));
    });
  }
});
