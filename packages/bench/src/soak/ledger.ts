import type { Room } from 'rallynet';
import type { Reliability } from 'rallynet/peer';

const MODES: readonly Reliability[] = [
  'unreliable',
  'unreliable-sequenced',
  'reliable',
  'reliable-ordered',
  'reliable-sequenced',
];
const HEADER_BYTES = 5;
/** One reliable message in this many is long enough to be split. */
const LARGE_EVERY = 97;
/** How far back a repeat of an unordered message is looked for. */
const REPEAT_WINDOW = 512;

/** What one mode has carried on one connection. */
interface Lane {
  sent: number;
  received: number;
  newest: number;
  recent: Set<number>;
}

/** A message follows from its mode and number, so each one checks itself. */
function payloadOf(mode: number, number: number): Uint8Array {
  const isLarge = MODES[mode].startsWith('reliable') && number % LARGE_EVERY === LARGE_EVERY - 1;
  const data = new Uint8Array(HEADER_BYTES + (isLarge ? 6000 : number % 50));
  for (let at = HEADER_BYTES; at < data.length; at++) data[at] = Math.imul(number + at, 0x9e3779b1 + mode) >>> 24;
  data[0] = mode;
  new DataView(data.buffer).setUint32(1, number);
  return data;
}

/** Sends messages of every reliability over a member's connections, and holds what arrives to each one's guarantee. */
export class Ledger {
  received = 0;
  readonly #room: Room;
  readonly #fail: (fault: string) => void;
  readonly #lanes = new Map<string, Lane[]>();

  constructor(room: Room, fail: (fault: string) => void) {
    this.#room = room;
    this.#fail = fail;
    room.peer.on('disconnect', ({ id }) => this.#lanes.delete(id));
    room.peer.on('packet', ({ from, data }) => this.#check(from, data));
  }

  /** Sends one message, of the mode whose turn it is, to each member that is connected directly. */
  send(turn: number): void {
    const { peer, players, hostId } = this.#room;
    const mode = turn % MODES.length;
    for (const to of peer.getConnectionList()) {
      // A newcomer is not listening until it is a player.
      if (to !== hostId && !players.includes(to)) continue;
      const lane = this.#lanesOf(to)[mode];
      if (peer.send(payloadOf(mode, lane.sent), { to, reliability: MODES[mode], channel: mode })) lane.sent++;
    }
  }

  /** By remote, the counts that must equal the other end's once nothing is in flight. */
  totals(): Record<string, { sent: number[]; received: number[] }> {
    return Object.fromEntries(
      [...this.#lanes].map(([remote, [, , reliable, ordered, sequenced]]) => [
        remote,
        {
          sent: [reliable.sent, ordered.sent, sequenced.sent],
          received: [reliable.received, ordered.received, sequenced.newest + 1],
        },
      ]),
    );
  }

  #lanesOf(remote: string): Lane[] {
    const lanes = this.#lanes.get(remote) ?? MODES.map(() => ({ sent: 0, received: 0, newest: -1, recent: new Set() }));
    this.#lanes.set(remote, lanes as Lane[]);
    return lanes as Lane[];
  }

  #check(from: string, data: Uint8Array): void {
    const [mode] = data;
    const number = new DataView(data.buffer, data.byteOffset).getUint32(1);
    const lane = this.#lanesOf(from)[mode];
    const fail = (problem: string): void => this.#fail(`${MODES[mode]} message ${number} from ${from} ${problem}`);
    const expected = payloadOf(mode, number);
    if (expected.length !== data.length || expected.some((byte, at) => byte !== data[at])) fail('was damaged');
    if (lane.recent.has(number)) fail('came twice');
    if (MODES[mode].endsWith('sequenced') && number <= lane.newest) fail(`came after ${lane.newest}`);
    if (MODES[mode] === 'reliable-ordered' && number !== lane.received) fail(`came in place of ${lane.received}`);
    lane.newest = Math.max(lane.newest, number);
    lane.received++;
    lane.recent.add(number);
    if (lane.recent.size > REPEAT_WINDOW) lane.recent.delete(lane.recent.values().next().value as number);
    this.received++;
  }
}
