import { checkNumber } from '@rallynet/bitstream/internal';
import type { Clock } from '@rallynet/transport';
import { checkSignal, MAX_DELAY_MS, peerError } from '../errors.ts';
import type { RpcOptions } from './definition.ts';

const DEFAULT_TIMEOUT_MS = 10_000;

/** When a caller gives up waiting. */
export type Deadline = Pick<RpcOptions, 'signal' | 'timeoutMs'>;

export function checkDeadline({ signal, timeoutMs = DEFAULT_TIMEOUT_MS }: Deadline): void {
  checkSignal(signal);
  checkNumber('timeoutMs', timeoutMs, 0, Infinity);
}

/**
 * Calls `giveUp` when the call `label` times out or is aborted, and returns a function that stops watching. Throws if it
 * is aborted already. With no clock, nothing times out.
 */
export function watchDeadline(
  clock: Clock | undefined,
  label: string,
  to: string,
  { signal, timeoutMs = DEFAULT_TIMEOUT_MS }: Deadline,
  giveUp: (error: Error) => void,
): () => void {
  const aborted = (): Error => peerError('aborted', `"${label}" was aborted.`, signal?.reason);
  if (signal?.aborted) throw aborted();
  const onAbort = (): void => giveUp(aborted());
  const timer = clock?.setTimer(Math.min(timeoutMs, MAX_DELAY_MS), () =>
    giveUp(peerError('rpc-timeout', `"${to}" did not answer "${label}" in ${timeoutMs} ms.`)),
  );
  signal?.addEventListener('abort', onAbort);
  return () => {
    timer?.cancel();
    signal?.removeEventListener('abort', onAbort);
  };
}
