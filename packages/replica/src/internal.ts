export {
  lastInputOf,
  readState,
  sendReliably,
  setLastInput,
  sourceOf,
  teleport,
  teleportsOf,
  typeOf,
} from './model/reflection.ts';
export type { StateHook } from './model/sampling.ts';
