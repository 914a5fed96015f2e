import MagicString from 'magic-string';

/** The main entry's built file, under the root package's `dist`. */
export const MAIN_ENTRY_FILE = 'room/index.js';

/** Between them, these reach nearly all of their packages. Of all the orders of the packages, this compresses best. */
const FIRST_MODULES = [
  'replica/fields/index.js',
  'replica/model/define-replica.js',
  'replica/manager/replica-manager.js',
  'transport/webrtc/browser-transport.js',
  'peer/peer.js',
];

/**
 * Has an app's bundle keep each package's modules together, so that gzip's short memory finds their repeats. Bundlers
 * lay modules out in the order of their first import, and still drop those that go unused.
 */
export function groupByPackage(mainEntry: string): MagicString {
  return new MagicString(mainEntry).prepend(FIRST_MODULES.map((file) => `import "../${file}";\n`).join(''));
}
