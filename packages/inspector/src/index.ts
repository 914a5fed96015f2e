export type { InspectorErrorCode } from './errors.ts';
export { type Inspector, type InspectorOptions, inspect } from './inspect.ts';
