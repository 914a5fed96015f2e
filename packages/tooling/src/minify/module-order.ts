import MagicString from 'magic-string';

/** The main entry's built file, under the root package's `dist`. */
export const MAIN_ENTRY_FILE = 'room/index.js';

/**
 * Between them, these reach nearly all of their packages. Any order runs the same; this one came from a search for the
 * smallest gzip of the README's example. Check a change with `npm run size`.
 */
const FIRST_MODULES = [
  'peer/rpc/wire.js',
  'replica/snapshot/timing.js',
  'room/smoothing/playhead.js',
  'replica/model/define-replica.js',
  'peer/messages/options.js',
  'room/smoothing/track.js',
  'transport/webrtc/errors.js',
  'replica/fields/index.js',
  'replica/snapshot/tracks.js',
  'replica/lifecycle/record-codec.js',
  'replica/lifecycle/page-sender.js',
  'room/membership/messages.js',
  'replica/channels/channels.js',
  'transport/platform/random-bytes.js',
  'replica/manager/replica-manager.js',
  'peer/connection/connection.js',
  'peer/connection/switchboard.js',
  'replica/coding/hash.js',
  'room/errors.js',
  'peer/handshake/answer.js',
  'transport/webrtc/webrtc-transport.js',
];

/**
 * Has an app's bundle keep each package's modules together, so that gzip's short memory finds their repeats. Bundlers
 * lay modules out in the order of their first import, and still drop those that go unused.
 */
export function groupByPackage(mainEntry: string): MagicString {
  return new MagicString(mainEntry).prepend(FIRST_MODULES.map((file) => `import "../${file}";\n`).join(''));
}
