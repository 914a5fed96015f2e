/** Totals over the life of one connection, not counting its handshake. */
export interface ConnectionCounters {
  /** Everything handed to the link: headers, acknowledgements and resends included. */
  bytesSent: number;
  /** Everything that the link handed over. */
  bytesReceived: number;
  /** Datagrams handed to the link. */
  datagramsSent: number;
  /** Datagrams that the link handed over. */
  datagramsReceived: number;
  /** Datagrams given up as lost. A late acknowledgement takes one back. */
  datagramsLost: number;
  /** Datagrams that were malformed, repeated or too old. */
  datagramsIgnored: number;
  /** Messages queued, those of RPC and replication included. */
  messagesSent: number;
  /** Their bytes, each counted once. */
  messageBytesSent: number;
  /** Messages delivered. */
  messagesReceived: number;
  /** Their bytes. */
  messageBytesReceived: number;
  /** Messages and fragments queued again after a loss. */
  messagesResent: number;
  /** Messages too large for one datagram. */
  messagesSplit: number;
  /** Unreliable messages discarded, unsent, at the unreliable timeout. */
  messagesExpired: number;
  /** Messages and fragments that arrived a second time, or after a newer sequenced one. */
  messagesIgnored: number;
}

export function newCounters(): ConnectionCounters {
  return {
    bytesSent: 0,
    bytesReceived: 0,
    datagramsSent: 0,
    datagramsReceived: 0,
    datagramsLost: 0,
    datagramsIgnored: 0,
    messagesSent: 0,
    messageBytesSent: 0,
    messagesReceived: 0,
    messageBytesReceived: 0,
    messagesResent: 0,
    messagesSplit: 0,
    messagesExpired: 0,
    messagesIgnored: 0,
  };
}
