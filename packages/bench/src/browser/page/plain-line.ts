import type { Channel, Line } from './channel.ts';

interface Signal {
  description?: RTCSessionDescriptionInit;
  candidate?: RTCIceCandidateInit;
}

function wrap(channel: RTCDataChannel, close: () => void): Channel {
  channel.binaryType = 'arraybuffer';
  return {
    send: (data) => channel.send(data),
    drainedTo: (bytes) =>
      new Promise((resolve) => {
        channel.bufferedAmountLowThreshold = bytes;
        channel.onbufferedamountlow = () => resolve();
        if (channel.bufferedAmount <= bytes) resolve();
      }),
    listen: (onMessage) => {
      channel.onmessage = (event) => onMessage(new Uint8Array(event.data));
    },
    close,
  };
}

/** A bare data channel at its quickest: negotiated in advance, with trickled candidates and no library. */
export function plainLine(name: string): Line {
  const signaling = new BroadcastChannel(`plain:${name}`);
  let onOpen: (channel: Channel) => void;
  const opened = new Promise<Channel>((resolve) => {
    onOpen = resolve;
  });
  let connection: RTCPeerConnection | undefined;

  const create = (): RTCPeerConnection => {
    const created = new RTCPeerConnection({ iceServers: [] });
    const channel = created.createDataChannel('plain', { negotiated: true, id: 0 });
    const close = (): void => {
      created.close();
      signaling.close();
    };
    channel.onopen = () => onOpen(wrap(channel, close));
    created.onicecandidate = ({ candidate }) => candidate && signaling.postMessage({ candidate: candidate.toJSON() });
    return created;
  };
  const describe = async (local: RTCPeerConnection): Promise<void> => {
    await local.setLocalDescription();
    signaling.postMessage({ description: local.localDescription?.toJSON() });
  };
  signaling.onmessage = async ({ data: { description, candidate } }: MessageEvent<Signal>) => {
    connection ??= create();
    if (candidate) await connection.addIceCandidate(candidate);
    if (description) await connection.setRemoteDescription(description);
    if (description?.type === 'offer') await describe(connection);
  };

  return {
    answered: opened,
    async dial(): Promise<Channel> {
      connection = create();
      await describe(connection);
      return opened;
    },
  };
}
