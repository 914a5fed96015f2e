export { freePort } from './free-port.ts';
export { isIsolated, NO_NAMESPACE_MESSAGE } from './namespace.ts';
export { repoRoot } from './repo.ts';
export { findService, missingServiceMessage, requiresAll, type Service } from './services.ts';
