export type { ServerLimits } from './config/limits.ts';
export type {
  AttachOptions,
  AuthRequest,
  AuthResult,
  LogEntry,
  ServeOptions,
  SignalingServerOptions,
  TurnOptions,
} from './config/options.ts';
export type { ServerErrorCode } from './errors.ts';
export { attach } from './http/attach.ts';
export { type ListeningServer, serve } from './http/serve.ts';
export type { SignalingServer } from './signaling-server.ts';
