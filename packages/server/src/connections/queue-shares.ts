interface Queue {
  send(frame: string | Uint8Array, onWritten: () => void): void;
}

interface Share {
  queuedBytes: number;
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
    });
  }

  /** Gives a sender an empty share. */
  renew(from: string): void {
    this.#shares.delete(from);
  }
}
