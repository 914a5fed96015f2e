import { expect, test } from 'vitest';
import type { NameSurvey } from './internal-names.ts';
import { searchShortNames } from './name-search.ts';
import { findUnsafeNames, pickShortNames } from './short-names.ts';

/** Names meet if they start alike. */
const surveyOf = (internal: string[], taken: string[] = []): NameSurvey => ({
  internal,
  taken: new Set(taken),
  meet: (a, b) => a[0] === b[0],
  unguarded: [],
});

test('members that are used alike get the same short name, which picking in turn would miss', () => {
  const survey = surveyOf(['aSend', 'aCount', 'bCount', 'bSend']);
  const sample = 'this.aSend(1);this.bSend(1);if(x.aCount>2)f();if(x.bCount>2)f();';
  const picked = pickShortNames(survey);
  expect(picked.get('aSend')).not.toBe(picked.get('bSend'));
  const names = searchShortNames(survey, sample);
  expect([names.get('aSend'), names.get('aCount')]).toEqual([names.get('bSend'), names.get('bCount')]);
});

test('however well it would compress, no name is unsafe or loses its $, and every search agrees', () => {
  const internal = ['a', 'b', '$'].flatMap((start) => Array.from({ length: 60 }, (_, index) => `${start}_${index}`));
  const survey = surveyOf([...internal, 'absent'], ['e', 'n', '$e']);
  const sample = [...internal, ...survey.taken].map((name) => `this.${name}(1);`).join('');
  const names = searchShortNames(survey, sample);
  expect([...names.keys()]).toEqual(survey.internal);
  expect(findUnsafeNames(names, survey)).toEqual([]);
  expect([...names].filter(([name, short]) => name.startsWith('$') !== short.startsWith('$'))).toEqual([]);
  expect(searchShortNames(survey, sample)).toEqual(names);
});
