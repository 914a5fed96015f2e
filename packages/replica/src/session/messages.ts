// The first byte of each message on a world's port.

export const HELLO = 0;
export const GOODBYE = 1;
export const DEFINITIONS = 2;
export const REFUSED = 3;
export const PAGE = 4;
export const CONFIRM = 5;
export const CHANNEL_DATA = 6;
