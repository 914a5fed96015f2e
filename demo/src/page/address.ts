import { DEFAULT_ROOM } from '../network/world.ts';

/** What the page's URL says: `?room=NAME&signaling=URL`. */
export interface Address {
  roomName: string;
  /** Absent, players are the tabs of this browser. */
  signaling?: string;
  /** This page is the second player, in a frame beside the first. */
  isBeside: boolean;
}

export function readAddress(): Address {
  const query = new URLSearchParams(location.search);
  // Vite's dev server has a signaling server inside it; a built page has one only if it is told of one.
  const builtIn = import.meta.env.VITE_SIGNALING_URL || (import.meta.env.DEV ? '/rallynet' : '');
  return {
    roomName: query.get('room') || DEFAULT_ROOM,
    signaling: (query.get('signaling') ?? builtIn) || undefined,
    isBeside: query.has('beside'),
  };
}

/** This page's URL, with the given query parameters set. */
export function linkWith(parameters: Record<string, string> = {}): string {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  return url.href;
}
