export { RallynetError } from './error.ts';
