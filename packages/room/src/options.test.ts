import { u8 } from '@rallynet/bitstream';
import { defineRpc, Peer, Router } from '@rallynet/peer';
import { defineReplica, field, interestGrid, ReplicaManager } from '@rallynet/replica';
import { listRooms, serverSignaling, webRtcTransport } from '@rallynet/transport';
import { SimulatedNetwork } from '@rallynet/transport/simulator';
import { describe, expect, test } from 'vitest';
import { compensateLag, loadWorld, openReplay, predict, record, saveWorld } from './index.ts';
import { Party, withCode } from './testing/party.ts';

const Pawn = defineReplica('Pawn', { x: field.int() }, { authority: 'host' });
const range = { min: 0, max: 9, step: 1 };
const shared = { once: true, ownerOnly: true };
const signal = AbortSignal.abort();
const roomOfOne = async () => (await new Party({}, { replicas: [Pawn] }).gather(1))[0];

/** Each call, with options that it takes. */
const CALLS = {
  'field.float': [field.float, { ...range, ...shared, default: 1 }],
  'field.int': [field.int, { min: 0, max: 9, ...shared }],
  'field.angle': [field.angle, { bits: 8, ...shared }],
  'field.boolean': [field.boolean, shared],
  'field.enum': [(options) => field.enum(['a'], options), shared],
  'field.string': [field.string, { maxLength: 9, ...shared }],
  'field.bytes': [field.bytes, { maxLength: 9, ...shared }],
  'field.vector2': [field.vector2, { ...range, ...shared }],
  'field.vector3': [field.vector3, { ...range, ...shared }],
  'field.quaternion': [field.quaternion, { bits: 8, ...shared }],
  'field.struct': [(options) => field.struct({ x: field.int() }, options), shared],
  'field.array': [(options) => field.array(field.int(), options), { maxLength: 9, ...shared }],
  'field.map': [(options) => field.map(field.int(), options), { key: field.int(), maxLength: 9, ...shared }],
  'field.ref': [(options) => field.ref(undefined, options), shared],
  'field.of': [(options) => field.of(u8, options), { default: 1, maxLength: 9, ...shared }],
  defineReplica: [(rules) => defineReplica('Thing', {}, rules), { priority: 2 }],
  interestGrid: [interestGrid, { radius: 9 }],
  defineRpc: [(options) => defineRpc('call', options), { args: u8 }],
  ReplicaManager: [(options) => new ReplicaManager(options), { role: 'server' }],
  'network.transport': [(options) => new SimulatedNetwork().transport('a', options), { dedicated: true }],
  Router: [(options) => new Router(options), { forwards: () => false }],
  initialize: [(options) => new Peer(new SimulatedNetwork().transport('a')).initialize(options), { maxConnections: 1 }],
  webRtcTransport: [
    webRtcTransport,
    { signaling: '/signal', room: 'r', id: 'a', iceServers: [], iceTransportPolicy: 'relay', relay: false },
  ],
  serverSignaling: [(options) => serverSignaling('/signal', options), { password: 'secret' }],
  listRooms: [
    (options) => listRooms('/signal', options).catch((error) => error.code === 'aborted' || Promise.reject(error)),
    { signal },
  ],
  predict: [async (options) => predict(await roomOfOne(), Pawn, options), { input: u8, step() {} }],
  compensateLag: [async (options) => compensateLag(await roomOfOne(), options), { replicas: [Pawn] }],
  record: [async (options) => record(await roomOfOne(), options), { maxBytes: 9999 }],
  loadWorld: [
    (options) => roomOfOne().then((room) => loadWorld(room, saveWorld(room), options)),
    { skipUnknownTypes: true },
  ],
  openReplay: [async (options) => openReplay(record(await roomOfOne()).stop(), options), { replicas: [Pawn] }],
};

test('setRole names an option that it does not know', () => {
  expect(() => new ReplicaManager({ role: 'peer' }).setRole('peer', { hostID: 'a' })).toThrow('hostID');
});

test('an RPC can be defined from another', () => {
  const say = defineRpc('say', { args: u8 });
  expect(defineRpc('whisper', { ...say, channel: 1 })).toMatchObject({ name: 'whisper', args: u8, channel: 1 });
  expect(() => defineRpc('whisper', { ...say, chanel: 1 })).toThrow('chanel');
});

describe.each(Object.entries(CALLS))('%s', (_, [call, options]) => {
  const attempt = async (given) => call(given);

  test('takes its options, and names one that it does not know', async () => {
    await attempt(options);
    const slip = attempt({ ...options, owneronly: true });
    await expect(slip).rejects.toEqual(withCode('invalid-argument'));
    await expect(slip).rejects.toThrow('owneronly');
  });

  test.each([null, 100, 'text'])('refuses %o in place of options', async (given) => {
    await expect(attempt(given)).rejects.toEqual(withCode('invalid-argument'));
  });
});
