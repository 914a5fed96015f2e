export { randomBytes } from './platform/random-bytes.ts';
export { realClock } from './platform/real-clock.ts';
