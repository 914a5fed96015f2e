export {
  checkInteger,
  checkNumber,
  checkOneOf,
  checkOptionNames,
  createError,
  type Demand,
  demandThat,
  type ErrorFactory,
} from './errors.ts';
