import { findOnPath } from './programs.ts';

const SERVICES = {
  redis: { programs: ['redis-server'], debianPackage: 'redis-server' },
  coturn: { programs: ['turnserver'], debianPackage: 'coturn' },
  firefox: { programs: ['firefox-esr', 'firefox'], debianPackage: 'firefox-esr' },
} as const;

/** A program that some tests need, and that a contributor may not have. */
export type Service = keyof typeof SERVICES;

/** Every optional program. */
export const services = Object.keys(SERVICES) as Service[];

/** Whether a test must fail, and not skip, when something that it needs is missing. */
export function requiresAll(env: NodeJS.ProcessEnv = process.env): boolean {
  return env.RALLYNET_REQUIRE_ALL === '1';
}

/** Says what is missing and how to get it. */
export function missingServiceMessage(service: Service): string {
  const { programs, debianPackage } = SERVICES[service];
  return `${programs[0]} is not on PATH. Install it (on Debian: apt-get install ${debianPackage}).`;
}

/** The service's program, or undefined if its tests should skip. Throws instead when `RALLYNET_REQUIRE_ALL=1`. */
export function findService(service: Service, env: NodeJS.ProcessEnv = process.env): string | undefined {
  const path = findOnPath(SERVICES[service].programs, env);
  if (!path && requiresAll(env)) throw new Error(`RALLYNET_REQUIRE_ALL=1, but ${missingServiceMessage(service)}`);
  return path;
}
