import { RallynetError } from '@rallynet/bitstream';
import { refuseUnknownOptions } from '../../contract/option-names.ts';
import type { Signaling } from '../signaling.ts';
import type { ServerSignalingOptions } from './options.ts';
import { sessionsAt } from './server-session.ts';

const OPTION_NAMES: Record<keyof ServerSignalingOptions, 1> = {
  app: 1,
  auth: 1,
  WebSocket: 1,
  password: 1,
  capacity: 1,
  listed: 1,
  metadata: 1,
  issueJoinCode: 1,
  joinCode: 1,
  quickMatch: 1,
  hostKey: 1,
};

/**
 * Finds players on other machines through a rallynet server (`npx rallynet serve`). In a page, `url` may be relative,
 * such as '/rallynet'. After an outage it reconnects by itself and keeps its id.
 */
export function serverSignaling(url: string, options: ServerSignalingOptions = {}): Signaling {
  // A misspelt password would leave the room open.
  refuseUnknownOptions('serverSignaling', options, OPTION_NAMES);
  return sessionsAt(url, options, RallynetError);
}
