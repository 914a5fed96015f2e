import type { Pipe } from '../../contract/link.ts';
import {
  MAX_RELAY_BYTES,
  RELAY_ACK_BYTES,
  RELAY_FRAME_COST_BYTES,
  RELAY_OVERDRAFT_BYTES,
  RELAY_WINDOW_BYTES,
} from '../../protocol/limits.ts';
import { encodeRelayFrame } from '../../protocol/relay-frame.ts';
import type { Seat, ServerRoster } from './server-roster.ts';
import type { ServerSocket } from './server-socket.ts';

/** A pipe paced by the receiver's acknowledgements, so that nothing queues at the server behind a slow receiver. */
export function relayPipe(roster: ServerRoster, to: string, send: ServerSocket['send'], onOverdraft: () => void): Pipe {
  return {
    maxBytes: MAX_RELAY_BYTES,
    canSend: () => roster.online && (roster.seats.get(to)?.sent ?? Infinity) < RELAY_WINDOW_BYTES,
    send(data: Uint8Array): void {
      const seat = roster.seats.get(to);
      if (!seat || !roster.online || data.length > MAX_RELAY_BYTES) return;
      seat.sent += data.length + RELAY_FRAME_COST_BYTES;
      if (seat.sent > RELAY_OVERDRAFT_BYTES) onOverdraft();
      else send(encodeRelayFrame(to, data));
    },
  };
}

export function acknowledge(seat: Seat, data: Uint8Array, send: ServerSocket['send']): void {
  seat.owed += data.length + RELAY_FRAME_COST_BYTES;
  if (seat.owed < RELAY_ACK_BYTES) return;
  send(['ack', seat.member.id, seat.owed]);
  seat.owed = 0;
}
