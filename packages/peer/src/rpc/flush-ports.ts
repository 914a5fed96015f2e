import type { Core } from '../core.ts';
import type { Mode } from '../delivery/modes.ts';
import { USER_CHANNELS } from '../wire/frame.ts';

/**
 * A message on a port channel may depend on what a plugin has yet to send there, so that goes first. An answer hurries
 * only spawns and despawns, since a handover that leaves between ticks is the rougher for it.
 */
export function flushPorts(core: Core, to: string, { channel }: Mode, before: 'call' | 'answer'): void {
  if (channel < USER_CHANNELS || to === core.transport.address) return;
  // Only the router knows which neighbour leads to a peer that we are not connected to.
  const neighbour = core.connectionsById.has(to) ? to : undefined;
  core.flushPlugins(neighbour, before === 'answer');
}
