import { RallynetError } from '@rallynet/bitstream';

/** Throws unless `options` is an object whose names are all in `known`. */
export function refuseUnknownOptions(caller: string, options: object, known: object): void {
  if (typeof options !== 'object' || !options) {
    throw new RallynetError('invalid-argument', `${caller} takes an object of options.`);
  }
  for (const name in options) {
    if (!Object.hasOwn(known, name)) throw new RallynetError('invalid-argument', `${caller} has no option ${name}.`);
  }
}
