import type { Transport } from '@rallynet/transport';

const KEY_BYTES = 12;

/** A rejoin key, and a way to stop carrying it to the next page. */
export interface RejoinKey {
  readonly key: string;
  forget(): void;
}

/**
 * Unless a key is given, takes the one that this page left before it reloaded, or makes one. It is in storage only between the two pages,
 * because a duplicated tab copies the storage and is another player.
 */
export function carryRejoinKey(room: string, transport: Transport, given: string | undefined): RejoinKey {
  const withStorage = <T>(use: (storage: Storage, item: string) => T): T | undefined => {
    try {
      const item = `rallynet ${room} ${location.pathname}${location.search}`;
      return use(sessionStorage, item);
    } catch {
      // There is no page, or it may not use storage. A reload then counts as a new player.
      return undefined;
    }
  };
  const key =
    given ||
    withStorage((storage, item) => storage.getItem(item)) ||
    btoa(String.fromCharCode(...transport.randomBytes(KEY_BYTES)));
  const store = (): void => withStorage((storage, item) => storage.setItem(item, key));
  withStorage((storage, item) => storage.removeItem(item));
  globalThis.addEventListener?.('pagehide', store);
  return { key, forget: () => globalThis.removeEventListener?.('pagehide', store) };
}
