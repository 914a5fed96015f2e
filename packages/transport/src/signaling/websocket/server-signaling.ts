import type { Signaling } from '../signaling.ts';
import type { ServerSignalingOptions } from './options.ts';
import { startSession } from './server-session.ts';

/**
 * Finds players on other machines through a rallynet server (`npx rallynet serve`). In a page, `url` may be relative,
 * such as '/rallynet'. After an outage it reconnects by itself and keeps its id.
 */
export function serverSignaling(url: string, options: ServerSignalingOptions = {}): Signaling {
  return { join: (request) => new Promise((resolve, reject) => startSession(url, options, request, resolve, reject)) };
}
