import MagicString from 'magic-string';

/** The main entry's built file, under the root package's `dist`. */
export const MAIN_ENTRY_FILE = 'room/index.js';

/**
 * Between them, these reach nearly all of their packages. Any order runs the same; this one came from a search for the
 * smallest gzip of the README's example. Check a change with `npm run size`.
 */
const FIRST_MODULES = [
  'peer/rpc/wire.js',
  'replica/errors.js',
  'replica/snapshot/timing.js',
  'replica/model/epoch.js',
  'replica/model/define-replica.js',
  'room/membership/messages.js',
  'replica/fields/index.js',
  'room/smoothing/track.js',
  'replica/snapshot/tracks.js',
  'transport/webrtc/errors.js',
  'peer/messages/options.js',
  'replica/lifecycle/page-sender.js',
  'replica/channels/message.js',
  'replica/channels/channels.js',
  'replica/snapshot/slab.js',
  'transport/platform/random-bytes.js',
  'replica/manager/replica-manager.js',
  'bitstream/errors.js',
  'peer/connection/connection.js',
  'peer/connection/switchboard.js',
  'peer/handshake/answer.js',
  'bitstream/stream/binary-data.js',
  'transport/webrtc/webrtc-transport.js',
];

/**
 * Has an app's bundle keep each package's modules together, so that gzip's short memory finds their repeats. Bundlers
 * lay modules out in the order of their first import, and still drop those that go unused.
 */
export function groupByPackage(mainEntry: string): MagicString {
  return new MagicString(mainEntry).prepend(FIRST_MODULES.map((file) => `import "../${file}";\n`).join(''));
}
