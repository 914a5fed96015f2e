/** Ports below 24 belong to the layers above. */
export const USER_PORT = 24;
/** Carries a user's packet or a call that has a timestamp, or is compressed. */
export const WRAPPED_PORT = 25;
export const RPC_PORT = 26;
export const STATIC_DATA_PORT = 27;
export const ROUTER_PORT = 28;
