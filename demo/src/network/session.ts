import { joinRoom, type Room, type RoomOptions } from 'rallynet';
import { killHostRpc } from './messages.ts';
import { Player, type PlayerOptions } from './player.ts';
import { roomOptions } from './world.ts';

/** How long a killed host stays away, so that the others are seen to carry on without it. */
const DEAD_MS = 2500;

export type SessionState =
  { kind: 'connecting' | 'killed' } | { kind: 'joined'; player: Player } | { kind: 'failed'; error: unknown };

export interface SessionOptions extends PlayerOptions {
  roomName: string;
  /** How to reach the others. Asked at every join. */
  connection(): Pick<RoomOptions, 'signaling' | 'transport'>;
  /** From an earlier page, to get its ship back. */
  rejoinKey?: string;
  onState?(state: SessionState): void;
}

/** One page's stay in the arena: it joins, and joins again after being killed. */
export class Session {
  state: SessionState = { kind: 'connecting' };
  /** Gets our ship back when we join again. */
  rejoinKey?: string;
  readonly #options: SessionOptions;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.rejoinKey = options.rejoinKey;
  }

  get player(): Player | undefined {
    return this.state.kind === 'joined' ? this.state.player : undefined;
  }

  /** Never rejects: a failure becomes the state. */
  async join(): Promise<void> {
    this.#setState({ kind: 'connecting' });
    try {
      const { roomName, connection } = this.#options;
      const room = await joinRoom(roomName, { ...roomOptions, ...connection(), rejoinKey: this.rejoinKey });
      this.rejoinKey = room.rejoinKey;
      room.handle(killHostRpc, () => this.#die(room));
      room.on('error', (error) => {
        if (room.status !== 'left') console.warn(error);
        else if (this.player?.room === room) this.#setState({ kind: 'failed', error });
      });
      this.#setState({ kind: 'joined', player: new Player(room, this.#options) });
    } catch (error) {
      this.#setState({ kind: 'failed', error });
    }
  }

  /** Any player may ask. A dead host sends no reply, so this asks for none. */
  killHost(): void {
    this.player?.room.broadcast(killHostRpc);
  }

  /** Goes as a closed tab does: with no handover and no last words. */
  #die(room: Room): void {
    if (!room.isHost || this.player?.room !== room) return;
    const { transport, clock } = room.peer;
    this.#setState({ kind: 'killed' });
    // Once the message that asked for this has been dealt with.
    clock.defer(() => {
      transport.close();
      void room.leave();
    });
    clock.setTimer(DEAD_MS, () => void this.join());
  }

  #setState(state: SessionState): void {
    this.state = state;
    this.#options.onState?.(state);
  }
}
