import MagicString from 'magic-string';

/** The main entry's built file, under the root package's `dist`. */
export const MAIN_ENTRY_FILE = 'room/index.js';

/**
 * Between them, these reach nearly all of their packages. Any order runs the same; this one came from a search for the
 * smallest gzip of the README's example. Check a change with `npm run size`.
 */
const FIRST_MODULES = [
  'peer/rpc/wire.js',
  'replica/snapshot/state.js',
  'room/smoothing/playhead.js',
  'room/membership/messages.js',
  'replica/model/define-replica.js',
  'room/smoothing/track.js',
  'peer/messages/options.js',
  'replica/fields/index.js',
  'replica/snapshot/tracks.js',
  'replica/lifecycle/page-sender.js',
  'replica/channels/parts.js',
  'replica/channels/channels.js',
  'replica/session/outbox.js',
  'replica/manager/replica-manager.js',
  'peer/connection/connection.js',
  'transport/platform/random-bytes.js',
  'peer/handshake/dial.js',
  'transport/signaling/broadcast/tab-list.js',
  'transport/webrtc/options.js',
  'peer/core.js',
  'transport/webrtc/switchboard.js',
  'transport/webrtc/browser-transport.js',
  'room/options.js',
  'peer/peer.js',
  'room/room.js',
];

/**
 * Has an app's bundle keep each package's modules together, so that gzip's short memory finds their repeats. Bundlers
 * lay modules out in the order of their first import, and still drop those that go unused.
 */
export function groupByPackage(mainEntry: string): MagicString {
  return new MagicString(mainEntry).prepend(FIRST_MODULES.map((file) => `import "../${file}";\n`).join(''));
}
