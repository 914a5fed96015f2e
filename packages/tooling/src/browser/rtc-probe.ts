/** One data channel that a page has created. */
export interface ChannelRecord extends Pick<RTCDataChannel, 'label' | 'id' | 'ordered' | 'maxRetransmits'> {
  messagesSent: number;
  bytesSent: number;
  messagesReceived: number;
}

/** What a page has done with WebRTC. */
export interface RtcRecord {
  /** Peer connections ever made. */
  created: number;
  /** Those on which `close` has not been called. */
  open: number;
  channels: ChannelRecord[];
}

/** Runs in the page, as text. Keeps only numbers and names, so that it holds no connection in memory. */
export function recordRtc(): void {
  const record: RtcRecord = { created: 0, open: 0, channels: [] };
  Object.assign(globalThis, { rtcRecord: record });

  const records = new WeakMap<RTCDataChannel, ChannelRecord>();
  const send = RTCDataChannel.prototype.send as (data: unknown) => void;
  RTCDataChannel.prototype.send = function (data: string | Blob | ArrayBuffer | ArrayBufferView): void {
    send.call(this, data);
    const channel = records.get(this);
    if (!channel) return;
    channel.messagesSent++;
    channel.bytesSent += typeof data === 'object' && 'byteLength' in data ? data.byteLength : new Blob([data]).size;
  };

  const open = new WeakSet<RTCPeerConnection>();
  globalThis.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(configuration?: RTCConfiguration) {
      super(configuration);
      record.created++;
      record.open++;
      open.add(this);
    }

    override createDataChannel(name: string, options?: RTCDataChannelInit): RTCDataChannel {
      const channel = super.createDataChannel(name, options);
      const { label, id, ordered, maxRetransmits } = channel;
      const counts = { label, id, ordered, maxRetransmits, messagesSent: 0, bytesSent: 0, messagesReceived: 0 };
      record.channels.push(counts);
      records.set(channel, counts);
      channel.addEventListener('message', () => counts.messagesReceived++);
      return channel;
    }

    override close(): void {
      if (open.delete(this)) record.open--;
      super.close();
    }
  };
}
