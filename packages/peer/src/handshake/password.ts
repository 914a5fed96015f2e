import type { Clock } from '@rallynet/transport';
import { check } from '../errors.ts';

type Prove = typeof import('./password-proof.ts').prove;

let loaded: Prove | undefined;

/** Returns a private copy of a password, or undefined for none. */
export function checkPassword(password: string | Uint8Array | undefined): string | Uint8Array | undefined {
  const isBytes = password instanceof Uint8Array;
  check(isBytes || typeof (password ?? '') === 'string', 'A password is a string or a Uint8Array.');
  return password?.length ? (isBytes ? new Uint8Array(password) : password) : undefined;
}

/** Loads the hash, which games without passwords never download. */
export async function loadProver(clock: Clock): Promise<Prove> {
  if (loaded) return loaded;
  // Loading takes real time. A chain of zero-length timers keeps a virtual clock from running on meanwhile.
  let timer = clock.setTimer(0, function hold() {
    timer = clock.setTimer(0, hold);
  });
  try {
    loaded = (await import('./password-proof.ts')).prove;
    return loaded;
  } finally {
    timer.cancel();
  }
}
