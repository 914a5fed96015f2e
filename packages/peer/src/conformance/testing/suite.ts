import { closing } from './closing.ts';
import { connections } from './connections.ts';
import { delivery } from './delivery.ts';
import { extensions } from './extensions.ts';
import { offline } from './offline.ts';
import { rpc } from './rpc.ts';
import { security } from './security.ts';
import { type Medium, Stage } from './stage.ts';
import { time } from './time.ts';

const groups = { connections, closing, delivery, time, offline, rpc, extensions, security };

/** What a `Peer` does on every transport. It uses no test runner and nothing of Node's, so that a page can run it. */
export const conformance = Object.entries(groups).flatMap(([group, scenarios]) =>
  Object.entries(scenarios).map(([name, scenario]) => ({
    name: `${group}: ${name}`,
    play: (medium: Medium) => Stage.play(medium, scenario),
  })),
);
