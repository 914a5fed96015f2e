import type { Core } from '../core.ts';
import type { Mode } from '../delivery/modes.ts';
import { USER_CHANNELS } from '../wire/frame.ts';

/** A call on a port channel may depend on what a plugin has yet to send there, so that goes first. */
export function flushBeforeCall(core: Core, { channel }: Mode): void {
  if (channel >= USER_CHANNELS) for (const plugin of core.plugins) plugin.$flush?.();
}

/** A reply hurries only spawns and despawns. A handover that leaves between ticks is the rougher for it. */
export function flushBeforeReply(core: Core, { channel }: Mode): void {
  if (channel >= USER_CHANNELS) for (const plugin of core.plugins) if (plugin.$mayHoldSpawns) plugin.$flush?.();
}
