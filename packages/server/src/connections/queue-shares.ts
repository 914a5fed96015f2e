interface Queue {
  send(frame: string | Uint8Array, onWritten: () => void): void;
}

interface Share {
  queuedBytes: number;
  /** The last frame from `passLatest`, while the share is full. */
  latest?: string;
}

/** Bounds what each roommate has waiting in one member's queue, so that no one of them gets a slow member cut. */
export class QueueShares {
  readonly #maxBytes: number;
  readonly #queue: Queue;
  readonly #shares = new Map<string, Share>();

  constructor(maxBytes: number, queue: Queue) {
    this.#maxBytes = maxBytes;
    this.#queue = queue;
  }

  /** Drops the frame if its sender's share is full. */
  pass(from: string, frame: string | Uint8Array): void {
    const share = this.#shares.get(from) ?? { queuedBytes: 0 };
    if (share.queuedBytes > this.#maxBytes) return;
    const bytes = Buffer.byteLength(frame);
    share.queuedBytes += bytes;
    this.#shares.set(from, share);
    this.#queue.send(frame, () => {
      share.queuedBytes -= bytes;
      if (this.#shares.get(from) !== share) return;
      if (share.queuedBytes === 0) this.#shares.delete(from);
      this.#release(from, share);
    });
  }

  /** For a frame that outdates the last of its kind. While the share is full, only the newest waits. */
  passLatest(from: string, frame: string): void {
    const share = this.#shares.get(from);
    if (share && share.queuedBytes > this.#maxBytes) share.latest = frame;
    else this.pass(from, frame);
  }

  /** Gives a sender an empty share. What was waiting goes now, so that it cannot follow the news of a leave. */
  renew(from: string): void {
    const share = this.#shares.get(from);
    this.#shares.delete(from);
    if (share) this.#release(from, share);
  }

  #release(from: string, share: Share): void {
    const { latest } = share;
    share.latest = undefined;
    if (latest !== undefined) this.passLatest(from, latest);
  }
}
