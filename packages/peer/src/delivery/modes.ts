/** Whether a message is resent, and how it is ordered among the others on its channel. */
export type Reliability =
  'unreliable' | 'unreliable-sequenced' | 'reliable' | 'reliable-ordered' | 'reliable-sequenced';

/** A message's share of a busy link. No priority starves another. */
export type Priority = 'immediate' | 'high' | 'medium' | 'low';
