import { expect, it } from 'vitest';
import { ORDERED } from './connection.ts';
import { MAX_DESCRIPTION_LENGTH, parseSignal, readRelayFrame, writeRelayFrame } from './messages.ts';

const SDP = 'v=0\r\nm=application 9 UDP/DTLS/SCTP webrtc-datachannel\r\n';
const parseOffer = (sdp: string, extra = {}) =>
  parseSignal(JSON.stringify(['rtc', 1, 2, { type: 'offer', sdp, ...extra }]));

it('keeps only the description of an offer', () => {
  const padded = `${SDP}a=candidate:1 1 udp 1 127.0.0.1 9 typ host\r\na=end-of-candidates\r\na=mid:0\r\n`;
  expect(parseOffer(padded, { transceiverRequest: { kind: 'video' } })).toEqual([
    'rtc',
    1,
    2,
    { type: 'offer', sdp: `${SDP}a=mid:0\r\n` },
  ]);
});

it('takes a description up to the limit, with one data section and nothing else', () => {
  expect(parseOffer(SDP.padEnd(MAX_DESCRIPTION_LENGTH))).toBeDefined();
  for (const sdp of [SDP.padEnd(MAX_DESCRIPTION_LENGTH + 1), SDP + SDP, `${SDP}m=video 9 RTP/AVP 96\r\n`, 'v=0']) {
    expect(parseOffer(sdp)).toBeUndefined();
  }
});

it.each([
  '',
  'null',
  '{}',
  '["dial",-1,0]',
  '["dial",4294967296,0]',
  '["dial",1]',
  '["later",1,0]',
  '["offline",[256]]',
  '["rtc",1,1,null]',
  '["rtc",1,1,{"type":"candidate","candidate":{"candidate":"","sdpMid":"0"}}]',
])('ignores the signal %s', (text) => {
  expect(parseSignal(text)).toBeUndefined();
});

it('frames relayed bytes as documented', () => {
  const frame = writeRelayFrame(ORDERED, 0xfe_dc_ba_98, Uint8Array.of(7));
  expect([...frame]).toEqual([2, 0xfe, 0xdc, 0xba, 0x98, 7]);
  expect(readRelayFrame(frame)).toEqual([ORDERED, 0xfe_dc_ba_98, Uint8Array.of(7)]);
  expect([readRelayFrame(frame.subarray(0, 4)), readRelayFrame(frame.fill(3))]).toEqual([undefined, undefined]);
});
