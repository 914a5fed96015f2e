export type { Port, PortHandler, PortSendOptions } from './ports/port.ts';
export { encodeText, Reader, Writer } from './wire/bytes.ts';
