/** One end of a reliable, ordered connection between two tabs: rallynet's, or a plain data channel. */
export interface Channel {
  send(data: Uint8Array<ArrayBuffer>): void;
  /** Resolves once no more than `bytes` are waiting to leave. */
  drainedTo(bytes: number): Promise<void>;
  listen(onMessage: (data: Uint8Array) => void): void;
  close(): void | Promise<void>;
}

/** An end that is ready to call or be called, with nothing negotiated yet. */
export interface Line {
  dial(): Promise<Channel>;
  answered: Promise<Channel>;
}

/** Time that the tabs of one machine agree on. */
export function sharedNowMs(): number {
  return performance.timeOrigin + performance.now();
}

/** Resolves after about `durationMs`. */
export function sleep(durationMs: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, durationMs));
}
