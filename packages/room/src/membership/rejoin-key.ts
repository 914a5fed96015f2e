import type { Transport } from '@rallynet/transport';

const KEY_BYTES = 12;

/** A rejoin key that a page carries across a reload. */
export interface RejoinKey {
  readonly key: string;
  /** Takes it out of storage, once it has got us in. Until then, a join that fails leaves it for the next. */
  claim(): void;
  /** Stops carrying it to the next page. */
  forget(): void;
}

/**
 * Unless a key is given, takes the one that this page left before it reloaded, or makes one. It is not kept in storage
 * during play, because a duplicated tab copies the storage and is another player.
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
  globalThis.addEventListener?.('pagehide', store);
  return {
    key,
    claim: () => withStorage((storage, item) => storage.removeItem(item)),
    forget: () => globalThis.removeEventListener?.('pagehide', store),
  };
}
