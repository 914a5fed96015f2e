import type { Clock, Link, LinkListener, Pipe, Transport, TransportListener } from 'rallynet/transport';

/** One thing that happened to an endpoint. `id` counts links, or else callbacks, in the order they were made. */
export type TapeEvent = { atMs: number; id: number } & (
  | { kind: 'callback' | 'ready' }
  | { kind: 'datagram' | 'ordered'; data: Uint8Array }
  | { kind: 'link'; link: LinkFacts }
);

/** What is fixed about a link. */
export type LinkFacts = Pick<Link, 'remoteAddress' | 'externalAddress' | 'path' | 'pacesItself'> & {
  datagramBytes: number;
  orderedBytes: number;
};

/** Sums up what an endpoint sends, so that two runs can be compared. */
export class Outflow {
  bytes = 0;
  digest = 0;

  add(data: Uint8Array): void {
    this.bytes += data.length;
    this.digest = (Math.imul(this.digest, 31) + data.length + data[data.length >> 1] + data[data.length - 1]) | 0;
  }
}

/** Every input of a listening endpoint. A peer does no I/O of its own, so the same inputs make it do the same work. */
export class Tape {
  /** The events, in the stretches that `cut` divided them into. */
  readonly stretches: TapeEvent[][] = [[]];
  /** The digest of what had been sent at the end of each stretch. */
  readonly digests: number[] = [];
  readonly randomDraws: Uint8Array[] = [];
  /** The calls of `canSend`, by count, that said no. */
  readonly refusals = new Set<number>();
  readonly outflow = new Outflow();
  startMs = 0;

  /** Ends a stretch. */
  cut(): void {
    this.digests.push(this.outflow.digest);
    this.stretches.push([]);
  }
}

/** Records on `tape` all that reaches a transport which only listens. */
export function recordTransport(transport: Transport, tape: Tape): Transport {
  let callbacks = 0;
  let links = 0;
  let questions = 0;
  const now = (): number => transport.clock.now();
  const log = (event: TapeEvent): void => {
    tape.stretches[tape.stretches.length - 1].push(event);
  };
  const logged = (callback: () => void): (() => void) => {
    const id = callbacks++;
    return () => {
      log({ atMs: now(), id, kind: 'callback' });
      callback();
    };
  };
  const recordPipe = (pipe: Pipe): Pipe => ({
    maxBytes: pipe.maxBytes,
    canSend(): boolean {
      const answer = pipe.canSend();
      if (!answer) tape.refusals.add(questions);
      questions++;
      return answer;
    },
    send(data): void {
      tape.outflow.add(data);
      pipe.send(data);
    },
  });
  const recordListener = (id: number, listener: LinkListener): LinkListener => ({
    onDatagram(data): void {
      log({ atMs: now(), id, kind: 'datagram', data: data.slice() });
      listener.onDatagram(data);
    },
    onOrdered(data): void {
      log({ atMs: now(), id, kind: 'ordered', data: data.slice() });
      listener.onOrdered(data);
    },
    onReady(): void {
      log({ atMs: now(), id, kind: 'ready' });
      listener.onReady();
    },
    onPathChange: () => unsupported('change of path'),
    onClose: () => unsupported('closed link'),
  });
  const recordLink = (link: Link): Link => {
    const id = links++;
    const { remoteAddress, externalAddress, path, pacesItself, datagrams, ordered = unsupported('bare link') } = link;
    const facts = { remoteAddress, externalAddress, path, pacesItself };
    const sizes = { datagramBytes: datagrams.maxBytes, orderedBytes: ordered.maxBytes };
    log({ atMs: now(), id, kind: 'link', link: { ...facts, ...sizes } });
    return {
      ...facts,
      datagrams: recordPipe(datagrams),
      ordered: recordPipe(ordered),
      listen: (listener) => link.listen(recordListener(id, listener)),
      close: () => link.close(),
    };
  };
  tape.startMs = now();
  const clock: Clock = {
    now,
    setTimer: (delayMs, callback) => transport.clock.setTimer(delayMs, logged(callback)),
    defer: (callback) => transport.clock.defer(logged(callback)),
  };
  return listeningTransport(
    clock,
    (length) => {
      const draw = transport.randomBytes(length);
      tape.randomDraws.push(draw.slice());
      return draw;
    },
    (listener) =>
      transport.open({
        onLink: (link) => listener.onLink(recordLink(link)),
        onOffline: () => unsupported('offline message'),
        allowsAddressMigration: () => listener.allowsAddressMigration(),
      }),
  );
}

function unsupported(what: string): never {
  throw new Error(`A tape cannot hold a ${what}.`);
}

/** A transport at the address `server` that never dials. */
export function listeningTransport(
  clock: Clock,
  randomBytes: (length: number) => Uint8Array,
  open: (listener: TransportListener) => Promise<void>,
): Transport {
  return {
    clock,
    randomBytes,
    open,
    address: 'server',
    localAddresses: ['server'],
    dial: () => unsupported('dial'),
    sendOffline: () => unsupported('offline message'),
    close: () => unsupported('shutdown'),
  };
}
