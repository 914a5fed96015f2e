// A room carries its rejoin key across a reload by itself. A killed host is in no room, so the page does it then.

function withStorage<Result>(use: (storage: Storage, item: string) => Result): Result | undefined {
  try {
    // The second player's frame shares our storage, and has another address.
    return use(sessionStorage, `arena ${location.pathname}${location.search}`);
  } catch {
    // The browser forbids storage, so a reload counts as a new player.
    return undefined;
  }
}

export function leaveRejoinKey(key: string): void {
  withStorage((storage, item) => storage.setItem(item, key));
}

/** Removes it too, because a duplicated tab copies the storage and is another player. */
export function takeRejoinKey(): string | undefined {
  return withStorage((storage, item) => {
    const key = storage.getItem(item) ?? undefined;
    storage.removeItem(item);
    return key;
  });
}
