// A bare data channel, to test the fixtures apart from rallynet.
const connection = new RTCPeerConnection({ iceServers: [] });
const channel = connection.createDataChannel('bare', { negotiated: true, id: 0, ordered: false, maxRetransmits: 0 });
const gathered: RTCIceCandidateInit[] = [];
const messages: string[] = [];
channel.onmessage = ({ data }) => messages.push(data);
connection.onicecandidate = ({ candidate }) => candidate?.candidate && gathered.push(candidate.toJSON());

export async function describe(remote?: RTCSessionDescriptionInit) {
  if (remote) await connection.setRemoteDescription(remote);
  await connection.setLocalDescription();
  return connection.localDescription?.toJSON() as RTCSessionDescriptionInit;
}

export const accept = (answer: RTCSessionDescriptionInit) => connection.setRemoteDescription(answer);
export const takeCandidates = () => gathered.splice(0);
export const addCandidate = (candidate: RTCIceCandidateInit) => connection.addIceCandidate(candidate);
export const isOpen = () => channel.readyState === 'open';
export const send = (text: string) => channel.send(text);
export const received = () => messages;
export const close = () => connection.close();

export async function remoteAddresses() {
  const addresses: string[] = [];
  (await connection.getStats()).forEach((report) => {
    if (report.type === 'remote-candidate') addresses.push(report.address);
  });
  return addresses;
}
