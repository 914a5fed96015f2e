import { expect, it } from 'vitest';
import { formatAddress, hasIpAddress, nativeIceServers, publicCandidate, turnAddressOf } from './ice-addresses.ts';

it('passes on only the ICE servers that libdatachannel can use, with credentials escaped', () => {
  const urls = ['turn:t.test:3478', 'turn:t.test?transport=tcp', 'turns:t.test'];
  const servers = [{ urls: 'stun:s.test' }, { urls, username: '17:ada', credential: 'a/b+c=' }];
  expect(nativeIceServers(servers, false)).toEqual(['stun:s.test', 'turn:17%3Aada:a%2Fb%2Bc%3D@t.test:3478']);
  expect(nativeIceServers(servers, true)).toEqual(['stun:s.test']);
});

it('tells addresses from names in candidates', () => {
  const candidates = ['127.0.0.1', '::1', 'abc.local'].map((address) => `candidate:1 1 udp 5 ${address} 9 typ host`);
  expect([...candidates, ''].map(hasIpAddress)).toEqual([true, true, false, false]);
});

it('announces the public address with the bound port', () => {
  const words = publicCandidate('candidate:1 1 UDP 5 10.0.0.2 7777 typ host', '203.0.113.5').split(' ');
  expect(words.slice(4, 8)).toEqual(['203.0.113.5', '7777', 'typ', 'srflx']);
});

it('formats addresses as the UDP transport does', () => {
  expect(['::ffff:10.0.0.1', '::1'].map((ip) => formatAddress(ip, 5))).toEqual(['10.0.0.1:5', '[::1]:5']);
});

it('finds the address of a candidate on a TURN server, and of no other', () => {
  const candidates = ['relay', 'srflx'].map((type) => `candidate:1 1 udp 5 ::1 9 typ ${type} raddr 10.0.0.2 rport 7`);
  expect(candidates.map(turnAddressOf)).toEqual(['[::1]:9', undefined]);
});
