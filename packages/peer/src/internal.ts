export { PRIORITIES, RELIABILITIES } from './delivery/modes.ts';
export { checkSignal } from './errors.ts';
export type { Port, PortHandler, PortSendOptions } from './ports/port.ts';
export { isThenable } from './rpc/callee.ts';
export { checkDeadline, type Deadline, watchDeadline } from './rpc/deadline.ts';
export type { RpcArguments, RpcResult } from './rpc/definition.ts';
export { decodeValue, encodeValue } from './rpc/wire.ts';
export { EMPTY, encodeText, Reader, requireWellFormed, Writer } from './wire/bytes.ts';
export { USER_CHANNELS } from './wire/frame.ts';
