export { RallynetError } from '@rallynet/bitstream';
export type { Member } from '../contract/roster.ts';
export type { IceServer } from '../signaling/signaling.ts';
export * from './limits.ts';
export type * from './messages.ts';
export * from './relay-frame.ts';
export * from './shape.ts';
