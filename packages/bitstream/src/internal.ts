export { checkInteger, checkNumber, checkOneOf, createError, type ErrorFactory } from './errors.ts';
