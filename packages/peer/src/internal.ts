export { checkSignal } from './errors.ts';
export type { Port, PortHandler, PortSendOptions } from './ports/port.ts';
export { encodeText, Reader, requireWellFormed, Writer } from './wire/bytes.ts';
