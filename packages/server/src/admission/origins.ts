import { serverError } from '../errors.ts';

function compileOrigin(entry: string): (origin: string) => boolean {
  const parts = /^([a-z][\w+.-]*:\/\/)(\*\.)?([^/*\s]+)\/?$/.exec(String(entry).toLowerCase());
  if (!parts || !URL.canParse(parts[1] + parts[3])) {
    throw serverError('invalid-argument', `"${entry}" is not like https://example.com or https://*.example.com.`);
  }
  const [, scheme, wildcard, rest] = parts;
  // As a browser writes it: in Punycode, and without a default port.
  const { host } = new URL(scheme + rest);
  return (origin) => (wildcard ? origin.startsWith(scheme) && origin.endsWith(`.${host}`) : origin === scheme + host);
}

/** Browsers always send an origin. Other programs could send any they like, so one that sends none is let in. */
export function compileOrigins(entries: string[] | undefined): (origin: string | undefined) => boolean {
  const matchers = entries?.map(compileOrigin);
  return (origin) => !matchers || origin === undefined || matchers.some((matches) => matches(origin.toLowerCase()));
}
