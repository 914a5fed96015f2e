import { joinRoom, type RallynetError, type RoomOptions } from 'rallynet';
import { SimulatedNetwork } from 'rallynet/simulator';
import { seeded } from '../workloads/workload.ts';
import { CRATE_COUNT, Member, replicas } from './game.ts';
import { findDisagreement } from './verdict.ts';

const MAX_MEMBERS = 8;
const MIN_MEMBERS = 3;
/** Names come round again, so that the simulator's own tables stay the same size. */
const NAME_COUNT = 48;
const ROUND_MS = 90_000;
/** Long enough for every timeout and grace period to have run out. */
const CONVERGENCE_LIMIT_MS = 60_000;
const USUAL_CONDITIONS = { latencyMs: 75, jitterMs: 20, loss: 0.05, duplicate: 0.01 };

/** A room on the simulator, and everything that can go wrong with it. */
export class SimulatedSoak {
  /** How often each kind of upset has happened. */
  readonly counts: Record<string, number> = {};
  /** The upsets of the present round, to print with a failure. */
  readonly log: string[] = [];
  readonly network: SimulatedNetwork;
  members: Member[] = [];
  readonly #random: () => number;
  readonly #options: RoomOptions;
  readonly #faults: string[] = [];
  /** The newcomers of the present round who found the room empty. */
  readonly #blankHostIds = new Set<string>();
  #joins = 0;
  #pendingJoins = 0;
  /** A newcomer has become the guest of another who found the room empty. Their world may rightly replace the old. */
  #hasBlankRival = false;

  constructor(seed: number) {
    this.network = new SimulatedNetwork({ seed, ...USUAL_CONDITIONS });
    this.#random = seeded(seed);
    this.#options = {
      replicas,
      tickRate: 10,
      topology: seed % 2 ? 'star' : 'mesh',
      rejoinGraceMs: seed % 4 < 2 ? 0 : 5000,
    };
  }

  /** Upsets the room for a while, then lets it calm down. Throws if any promise was broken. */
  async playRound(): Promise<void> {
    const { network } = this;
    this.log.length = 0;
    this.#blankHostIds.clear();
    this.#hasBlankRival = false;
    while (this.members.length < MIN_MEMBERS) await network.run(this.#join());
    for (const member of this.members) member.isPaused = false;
    for (const endMs = network.clock.now() + ROUND_MS; network.clock.now() < endMs; ) {
      await this.#advance(this.#between(100, 8000));
      this.#upset();
    }

    network.heal();
    network.setSignaling(true);
    network.setConditions(USUAL_CONDITIONS);
    let problem: string | undefined;
    for (let waitedMs = 0, calmMs = 0; calmMs < 3000; waitedMs += 1000) {
      for (const member of this.members) member.isPaused = true;
      await this.#advance(1000);
      problem =
        this.#pendingJoins > 0 ? 'a join never ended' : findDisagreement(this.members.map((each) => each.snapshot()));
      if (this.#hasBlankRival && waitedMs === CONVERGENCE_LIMIT_MS / 2)
        this.members.find(({ room }) => room.isHost)?.stock();
      calmMs = problem ? 0 : calmMs + 1000;
      if (problem && waitedMs > CONVERGENCE_LIMIT_MS) break;
    }
    const faults = [...this.#faults, ...this.members.flatMap((member) => member.faults), ...(problem ? [problem] : [])];
    if (faults.length > 0) throw new Error(faults.slice(0, 10).join('\n'));
  }

  async #advance(durationMs: number): Promise<void> {
    await this.network.advance(durationMs);
    if (this.members.every(({ crateCount }) => crateCount === CRATE_COUNT)) this.#hasBlankRival = false;
  }

  #between(min: number, max: number): number {
    return min + Math.floor(this.#random() * (max - min + 1));
  }

  #upset(): void {
    const { network, members } = this;
    const anyone = members[this.#between(0, members.length - 1)];
    const { id } = anyone.room;
    const host = members.find(({ room }) => room.isHost) ?? anyone;
    const later = (action: () => void): unknown => network.clock.setTimer(this.#between(500, 15_000), action);
    const join = (): unknown => members.length + this.#pendingJoins < MAX_MEMBERS && this.#join();
    const closeTab = ({ room }: Member): void => {
      room.peer.transport.close();
      network.crash(room.id);
    };
    const upsets: Record<string, () => unknown> = {
      join,
      'two joins': () => [join(), join()],
      leave: () => this.#remove(anyone) && anyone.room.leave(),
      crash: () => this.#remove(anyone) && network.crash(id),
      reload: () => this.#remove(anyone) && [closeTab(anyone), this.#join(anyone.room.rejoinKey)],
      'host crash': () => this.#remove(host) && network.crash(host.room.id),
      'host closing': () => this.#remove(host) && closeTab(host),
      partition: () => {
        const side = members.filter(() => this.#random() < 0.4).map(({ room }) => room.id);
        network.partition(side, { keepSignaling: this.#random() < 0.5 });
        later(() => network.heal());
      },
      'signaling outage': () => [network.setSignaling(false), later(() => network.setSignaling(true))],
      freeze: () => network.stall(id, this.#between(100, 12_000)),
      'clock jump': () => network.jumpClock(id, this.#between(1000, 7_200_000)),
      'path change': () => network.changePath(id, host.room.id),
      'heavy loss': () => [network.setConditions({ loss: 0.3 }), later(() => network.setConditions(USUAL_CONDITIONS))],
    };
    const names = Object.keys(upsets);
    const name = names[this.#between(0, names.length - 1)];
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    this.log.push(`${Math.round(network.clock.now())} ms: ${name} (${id}; host ${host.room.id})`);
    upsets[name]();
  }

  /** A world lives only while someone has it, so a few members are always spared. */
  #remove(member: Member): boolean {
    if (this.members.length <= MIN_MEMBERS) return false;
    this.members = this.members.filter((other) => other !== member);
    this.#faults.push(...member.faults);
    return true;
  }

  async #join(rejoinKey?: string): Promise<void> {
    const isFounder = this.#joins === 0;
    let name: string;
    do name = `p${this.#joins++ % NAME_COUNT}`;
    while (this.members.some(({ room }) => room.id === name));
    this.#pendingJoins++;
    try {
      const room = await joinRoom('soak', { ...this.#options, rejoinKey, transport: this.network.transport(name) });
      const member = new Member(room, seeded(this.#between(1, 2 ** 30)));
      if (isFounder) member.stock();
      else if (room.isHost) this.#blankHostIds.add(room.id);
      else this.#hasBlankRival ||= this.#blankHostIds.has(room.hostId) && member.crateCount === 0;
      this.members.push(member);
    } catch (caught) {
      // A join may well fail during an outage, but only in these ways.
      const { code, message } = caught as RallynetError;
      if (code !== 'join-timeout' && code !== 'signaling-unreachable')
        this.#faults.push(`${name} could not join: ${code}: ${message}`);
    } finally {
      this.#pendingJoins--;
    }
  }
}
