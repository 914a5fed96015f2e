import { fail, failData, failValue } from '../errors.ts';
import { u64 } from '../numbers/big-integers.ts';
import { u16 } from '../numbers/integers.ts';
import type { BitStream } from '../stream/bit-stream.ts';
import type { BitType } from '../stream/bit-type.ts';

/** An IPv4 address and a port. */
export interface Ipv4Endpoint {
  /** In dotted form, such as `'192.0.2.7'`. */
  ip: string;
  /** From 0 to 65,535. */
  port: number;
}

function equalEndpoints(a: Ipv4Endpoint, b: Ipv4Endpoint): boolean {
  return !!a && !!b && a.ip === b.ip && a.port === b.port;
}

function writeEndpoint(stream: BitStream, value: Ipv4Endpoint, mask: number): void {
  const ip = value?.ip;
  const octets = typeof ip === 'string' && /^\d{1,3}(\.\d{1,3}){3}$/.test(ip) ? ip.split('.').map(Number) : [];
  if (!octets.length || octets.some((octet) => octet > 255)) failValue(ip, 'an ip such as 192.0.2.7');
  for (const octet of octets) stream.writeUint(octet ^ mask, 8);
  u16.write(stream, value.port);
}

function readEndpoint(stream: BitStream, mask: number): Ipv4Endpoint {
  return { ip: Array.from({ length: 4 }, () => stream.readUint(8) ^ mask).join('.'), port: u16.read(stream) };
}

/** RakNet 2's `PlayerID`, in 48 bits. */
export const playerId: BitType<Ipv4Endpoint> = {
  signature: 'playerId',
  minBits: 48,
  equals: equalEndpoints,
  write: (stream, value) => writeEndpoint(stream, value, 0),
  read: (stream) => readEndpoint(stream, 0),
};

function requireRaknet2(stream: BitStream): BitStream {
  return stream.dialect === 'raknet2' ? stream : fail('invalid-argument', 'A NetworkID is a u64 in raknet4; use u64');
}

/** RakNet 2's `NetworkID`, from 0 to 65,535. In the `raknet4` dialect, use `u64`. */
export const networkId: BitType<number> = {
  signature: 'networkId',
  minBits: 16,
  write: (stream, value) => u16.write(requireRaknet2(stream), value),
  read: (stream) => u16.read(requireRaknet2(stream)),
};

/** RakNet 2's `NetworkID` in peer-to-peer mode: its maker's address and a 16-bit id. */
export const peerNetworkId: BitType<Ipv4Endpoint & { id: number }> = {
  signature: 'peerNetworkId',
  minBits: 64,
  equals: (a, b) => equalEndpoints(a, b) && a.id === b.id,
  write(stream, value): void {
    writeEndpoint(stream, value, 0);
    u16.write(stream, value.id);
  },
  read: (stream) => ({ ...readEndpoint(stream, 0), id: u16.read(stream) }),
};

/** RakNet 4's `SystemAddress`, for IPv4, in 56 bits. */
export const systemAddress: BitType<Ipv4Endpoint> = {
  signature: 'systemAddress',
  minBits: 56,
  equals: equalEndpoints,
  write(stream, value): void {
    stream.writeUint(4, 8);
    writeEndpoint(stream, value, 255);
  },
  read: (stream) => (stream.readUint(8) === 4 ? readEndpoint(stream, 255) : failData('IPv4 systemAddress')),
};

/** RakNet 4's `RakNetGUID`: a `u64` that is never compressed. */
export const guid: BitType<bigint> = {
  signature: 'guid',
  minBits: 64,
  write: (stream, value) => u64.write(stream, value),
  read: (stream) => u64.read(stream),
};
