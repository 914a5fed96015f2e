import type { Parcel, RoomRecord, SeatRecord } from '../rooms/room.ts';

/** What an instance tells all the others. */
export type Announcement =
  | [type: 'beat']
  | [type: 'seat', room: RoomRecord, seat: SeatRecord, isResume: boolean]
  | [type: 'leave', roomKey: string, id: string, isGoodbye: boolean];

type PackedParcel = Exclude<Parcel, ['relay', Uint8Array]> | [kind: 'relay', base64: string];

export type PackedSeat = [room: RoomRecord, seat: SeatRecord];

/** What an instance tells one other. */
export type Direct =
  | [type: 'parcel', roomKey: string, to: string, from: string, parcel: PackedParcel]
  | [type: 'send-seats']
  | [type: 'seats-begin', directoryAgeMs?: number, foreignEpoch?: number]
  | [type: 'seats', seats: PackedSeat[]]
  | [type: 'seats-end']
  // Orphans are the seats of instances that the asker has never heard from.
  | [type: 'send-orphans', knownInstances: string[]]
  | [type: 'orphans', instance: string, silentBeats: number, seats: PackedSeat[]]
  | [type: 'orphans-end'];

/** `count` is how many announcements the sender has made, which shows a receiver whether it has missed one. */
export type Envelope = [from: string, count: number, message: Announcement | Direct];

export function isAnnouncement(message: Announcement | Direct): message is Announcement {
  return message[0] === 'beat' || message[0] === 'seat' || message[0] === 'leave';
}

export function packParcel(parcel: Parcel): PackedParcel {
  return parcel[0] === 'relay' ? ['relay', Buffer.from(parcel[1]).toString('base64')] : parcel;
}

export function unpackParcel(parcel: PackedParcel): Parcel {
  return parcel[0] === 'relay' ? ['relay', Buffer.from(parcel[1], 'base64')] : parcel;
}
