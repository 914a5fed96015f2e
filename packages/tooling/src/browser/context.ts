import type { Browser, BrowserContext, BrowserContextOptions } from '@playwright/test';
import { isIsolated } from '../system/namespace.ts';
import { isOffline } from './launch.ts';
import { type CandidateRoute, confineCandidates } from './loopback-shim.ts';
import { recordRtc } from './rtc-probe.ts';

/** Playwright's context options, and a hook on ICE candidates. */
export interface ContextOptions extends BrowserContextOptions {
  /** Decides on each remote candidate. Set it on both ends, or ICE finds the direct path from the other one. */
  routeCandidate?: CandidateRoute;
}

/** The script to run before each page's own: it keeps WebRTC on 127.0.0.1 and records its use. */
export function loopbackScript(): string {
  // tsx wraps functions in calls to `__name`, which come along when a function is sent to a page.
  const parts = ['globalThis.__name ??= (value) => value', `(${recordRtc})()`];
  // Nothing can leave a namespace, and Firefox does not listen on loopback.
  if (!isIsolated()) parts.push(`(${confineCandidates})()`);
  return `${parts.join(';\n')};`;
}

/** Keeps the WebRTC traffic of an existing context on 127.0.0.1. */
export async function confineContext(context: BrowserContext, routeCandidate?: CandidateRoute): Promise<void> {
  if (routeCandidate && isIsolated()) throw new Error('Candidates cannot be routed inside a network namespace.');
  if (routeCandidate) await context.exposeFunction('routeCandidate', routeCandidate);
  if (isOffline()) await context.grantPermissions(['microphone']);
  await context.addInitScript({ content: loopbackScript() });
}

/** A new context, which shares nothing with the others, and whose WebRTC traffic stays on 127.0.0.1. */
export async function newLoopbackContext(
  browser: Browser,
  { routeCandidate, ...options }: ContextOptions = {},
): Promise<BrowserContext> {
  const context = await browser.newContext(options);
  await confineContext(context, routeCandidate);
  return context;
}
