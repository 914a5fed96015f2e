export type { Port, PortHandler, PortSendOptions } from './ports/port.ts';
