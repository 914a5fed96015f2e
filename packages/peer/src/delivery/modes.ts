/** Whether a message is resent, and how it is ordered among the others on its channel. */
export type Reliability =
  'unreliable' | 'unreliable-sequenced' | 'reliable' | 'reliable-ordered' | 'reliable-sequenced';

/** A message's share of a busy link. No priority starves another. */
export type Priority = 'immediate' | 'high' | 'medium' | 'low';

/** In the order of their frame kinds. */
export const RELIABILITIES: readonly Reliability[] = [
  'unreliable',
  'unreliable-sequenced',
  'reliable',
  'reliable-ordered',
  'reliable-sequenced',
];

/** Each has twice the share of the next. */
export const PRIORITIES: readonly Priority[] = ['immediate', 'high', 'medium', 'low'];
export const HIGH = 1;

/** How one message travels, checked and in wire terms. */
export interface Mode {
  kind: number;
  /** An index into `PRIORITIES`. */
  rank: number;
  channel: number;
  /** The serial to report in a receipt, or 0 for none. */
  receipt: number;
  /** Whether we are passing it on for another peer. */
  isForwarded?: boolean;
}
