export {
  checkInteger,
  checkNumber,
  checkOneOf,
  createError,
  type Demand,
  demandThat,
  type ErrorFactory,
} from './errors.ts';
