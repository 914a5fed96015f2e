import { type Channel, type Line, sharedNowMs, sleep } from './channel.ts';
import { openPeerLine, type Side } from './peer-line.ts';
import { plainLine } from './plain-line.ts';

/** Who carries the messages. */
export type Contender = 'rallynet' | 'plain';

/** What a receiver has seen of one run. */
export interface Arrivals {
  count: number;
  lastAtMs: number;
  /** Of the messages that `tick` sent. */
  latenciesMs: number[];
}

/** A flood keeps this many messages queued, or that many bytes if fewer: never idle, and soon drained. */
const QUEUED_MESSAGES = 8192;
const QUEUED_BYTES = 1024 * 1024;
const TICK_MS = 1000 / 60;
const TICK_MESSAGE_BYTES = 100;
const SENT_AT_OFFSET = 8;

const ends = new Map<Contender, { line: Line; channel?: Channel; arrivals?: Arrivals }>();

function channelOf(contender: Contender): Channel {
  const channel = ends.get(contender)?.channel;
  if (!channel) throw new Error(`${contender} is not connected.`);
  return channel;
}

/** Gets ready to dial or answer. The receiver echoes the first message. */
export async function prepare(contender: Contender, name: string, side: Side): Promise<void> {
  const line = contender === 'plain' ? plainLine(name) : await openPeerLine(name, side);
  ends.set(contender, { line });
  void line.answered.then((channel) => {
    ends.set(contender, { line, channel });
    if (side === 'receiver') channel.listen((data) => channel.send(data.slice()));
  });
}

/** Dials, and resolves to the milliseconds until a first message has been there and back. */
export async function dial(contender: Contender): Promise<number> {
  const startMs = performance.now();
  const channel = await ends.get(contender)?.line.dial();
  await new Promise((resolve) => {
    channel?.listen(resolve);
    channel?.send(Uint8Array.of(1));
  });
  return performance.now() - startMs;
}

/** Frees this end. */
export async function hangUp(contender: Contender): Promise<void> {
  await channelOf(contender).close();
  ends.delete(contender);
}

/** Starts counting afresh. A message out of turn, or of another length, throws. */
export function expectMessages(contender: Contender, messageBytes: number = TICK_MESSAGE_BYTES): void {
  const arrivals: Arrivals = { count: 0, lastAtMs: 0, latenciesMs: [] };
  Object.assign(ends.get(contender) ?? {}, { arrivals });
  channelOf(contender).listen((data) => {
    const number = data[0] | (data[1] << 8) | (data[2] << 16) | (data[3] << 24);
    if (number !== arrivals.count++ || data.length !== messageBytes) throw new Error(`Message ${number} is wrong.`);
    // Reading the clock costs more than delivering a small message, so a flood marks the one to time.
    if (data[4]) arrivals.lastAtMs = sharedNowMs();
    if (messageBytes !== TICK_MESSAGE_BYTES) return;
    arrivals.latenciesMs.push(sharedNowMs() - new DataView(data.buffer, data.byteOffset).getFloat64(SENT_AT_OFFSET));
  });
}

/** Resolves once `count` messages have arrived. */
export async function collect(contender: Contender, count: number): Promise<Arrivals> {
  const arrivals = ends.get(contender)?.arrivals;
  if (!arrivals) throw new Error('No messages are expected.');
  while (arrivals.count < count) await sleep(20);
  return arrivals;
}

/** Sends as fast as the channel drains. */
export async function flood(
  contender: Contender,
  messageBytes: number,
  durationMs: number,
): Promise<{ count: number; startMs: number }> {
  const channel = channelOf(contender);
  const batch = Math.min(QUEUED_MESSAGES, QUEUED_BYTES / messageBytes) / 2;
  const message = crypto.getRandomValues(new Uint8Array(messageBytes)).fill(0, 0, 5);
  const view = new DataView(message.buffer);
  const startMs = sharedNowMs();
  let count = 0;
  const send = (): void => {
    view.setUint32(0, count++, true);
    channel.send(message);
  };
  while (sharedNowMs() - startMs < durationMs) {
    for (let index = 0; index < batch; index++) send();
    await channel.drainedTo(batch * messageBytes);
  }
  message[4] = 1;
  send();
  return { count, startMs };
}

/** Sends each contender a timed message 60 times a second, taking turns to go first. Resolves to the count of each. */
export async function tick(contenders: Contender[], durationMs: number): Promise<number> {
  const message = new Uint8Array(TICK_MESSAGE_BYTES);
  const view = new DataView(message.buffer);
  const count = Math.round(durationMs / TICK_MS);
  const startMs = performance.now();
  for (let number = 0; number < count; number++) {
    await sleep(startMs + number * TICK_MS - performance.now());
    view.setUint32(0, number, true);
    for (const contender of contenders.reverse()) {
      view.setFloat64(SENT_AT_OFFSET, sharedNowMs());
      channelOf(contender).send(message);
    }
  }
  return count;
}
