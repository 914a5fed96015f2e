export { blendState } from './fields/blend.ts';
export { Absent } from './fields/cells.ts';
export { FIRST_GENERATED_ID } from './limits.ts';
export { takeQuietly } from './manager/ownership.ts';
export { referenceAll, restoreEntity } from './manager/spawning.ts';
export {
  lastInputOf,
  previewValues,
  quantizeValues,
  readState,
  sendLastWrites,
  setLastInput,
  sourceOf,
  teleport,
  teleportsOf,
  typeOf,
  valuesDiffer,
} from './model/reflection.ts';
export { picksItsAudience } from './model/replica.ts';
export { goesWithTheHost } from './model/rules.ts';
export type { StateHook } from './model/sampling.ts';
