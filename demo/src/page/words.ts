import { RallynetError } from 'rallynet';
import type { SessionState } from '../network/session.ts';
import type { Scene } from '../rules/scene.ts';

const FAILURES: Record<string, string> = {
  'signaling-unreachable': 'The signaling server does not answer. Check its address and your connection.',
  'invalid-argument':
    'The room or signaling server in this page’s address cannot be used. A server’s address starts with wss://.',
  'join-timeout': 'The other players could not be reached. A firewall may be in the way.',
  'room-full': 'This arena is full. Wait for a place, or add ?room=another to the address.',
  'room-mismatch': 'The players here run another version of the game. Reload every tab.',
  'definitions-mismatch': 'The players here run another version of the game. Reload every tab.',
  'webrtc-unavailable': 'This browser has WebRTC turned off.',
};

/** The state of the connection: a word or two, and more when the game cannot go on. */
export interface Status {
  tone: 'good' | 'waiting' | 'bad';
  summary: string;
  detail?: string;
}

export function describeStatus(state: SessionState): Status {
  switch (state.kind) {
    case 'connecting':
      return { tone: 'waiting', summary: 'Connecting…', detail: 'Looking for other players.' };
    case 'killed':
      return {
        tone: 'bad',
        summary: 'Host killed',
        detail: 'The game goes on without this player, who will be right back.',
      };
    case 'failed': {
      const { error } = state;
      const known = error instanceof RallynetError ? FAILURES[error.code] : undefined;
      return {
        tone: 'bad',
        summary: 'Not connected',
        detail: known ?? (error instanceof Error ? error.message : String(error)),
      };
    }
    case 'joined': {
      const { status, isHost, hostId, players } = state.player.room;
      if (status === 'connected') return { tone: 'good', summary: isHost ? 'Hosting' : 'Connected' };
      if (state.player.isStranded) {
        const cause = players.includes(hostId) ? 'The host has gone' : 'The server has stopped';
        return {
          tone: 'bad',
          summary: 'Not connected',
          detail: `${cause}, or this device cannot reach it. This page joins again as soon as it can.`,
        };
      }
      return {
        tone: 'waiting',
        summary: 'Reconnecting…',
        detail: 'Contact with the host is lost. The game goes on when it is back, or another takes over.',
      };
    }
  }
}

export function describeObjective({ mine, ball }: Scene): string {
  if (!mine || !ball) return '';
  if (!ball.towedBy) return 'Grab the ball';
  return ball.towedBy === mine ? 'Tow it to the goal' : `Shoot ${ball.towedBy.name} to free the ball`;
}

export function describeRate(bytesPerSecond: number): string {
  if (bytesPerSecond < 1000) return `${Math.round(bytesPerSecond)} B/s`;
  if (bytesPerSecond < 1e6) return `${(bytesPerSecond / 1000).toFixed(bytesPerSecond < 1e5 ? 1 : 0)} kB/s`;
  return `${(bytesPerSecond / 1e6).toFixed(2)} MB/s`;
}
