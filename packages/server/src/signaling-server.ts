/** A running signaling server. */
export interface SignalingServer {
  /** `degraded` means that Redis is down: players on this instance still meet, but not those on others. */
  health(): 'ok' | 'degraded' | 'closing';
  /** The current metrics, in Prometheus's text format. */
  metrics(): string;
  /** Tells clients to reconnect, which does not disturb their games, and frees everything. Harmless if repeated. */
  close(): Promise<void>;
}
