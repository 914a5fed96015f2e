import MagicString from 'magic-string';

/** The main entry's built file, under the root package's `dist`. */
export const MAIN_ENTRY_FILE = 'room/index.js';
/** The name of the build plugin that applies the order. */
export const GROUPING_PLUGIN = 'group-by-package';

/**
 * Between them, these reach nearly all of their packages. Any order runs the same; `npm run reorder` searches for the one
 * that gives the README's example the smallest gzip.
 */
export const FIRST_MODULES: readonly string[] = [
  'peer/rpc/wire.js',
  'room/smoothing/playhead.js',
  'room/membership/messages.js',
  'replica/manager/ownership.js',
  'replica/model/define-replica.js',
  'replica/fields/strings.js',
  'peer/messages/options.js',
  'room/smoothing/track.js',
  'replica/snapshot/tracks.js',
  'replica/session/outbox.js',
  'replica/snapshot/header.js',
  'peer/delivery/limits.js',
  'replica/lifecycle/page-sender.js',
  'replica/channels/channels.js',
  'replica/snapshot/slab.js',
  'replica/limits.js',
  'replica/manager/replica-manager.js',
  'replica/lifecycle/record-codec.js',
  'peer/connection/connection.js',
  'peer/handshake/dial.js',
  'transport/platform/random-bytes.js',
  'transport/webrtc/options.js',
  'transport/signaling/broadcast/tab-list.js',
  'peer/connection/switchboard.js',
  'peer/core.js',
  'transport/webrtc/switchboard.js',
  'transport/signaling/broadcast/broadcast-signaling.js',
  'transport/webrtc/webrtc-transport.js',
  'transport/webrtc/browser-transport.js',
  'room/smoothing/view.js',
  'peer/peer.js',
  'room/election/election.js',
  'replica/snapshot/state.js',
  'replica/fields/index.js',
  'replica/channels/parts.js',
  'room/options.js',
  'room/room.js',
];

/** The lines that make a bundler lay `modules` out first. */
export function importsOf(modules: readonly string[]): string {
  return modules.map((file) => `import "../${file}";\n`).join('');
}

/**
 * Has an app's bundle keep each package's modules together, so that gzip's short memory finds their repeats. Bundlers
 * lay modules out in the order of their first import, and still drop those that go unused.
 */
export function groupByPackage(mainEntry: string): MagicString {
  return new MagicString(mainEntry).prepend(importsOf(FIRST_MODULES));
}
