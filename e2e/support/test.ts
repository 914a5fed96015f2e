import { type Browser, type BrowserContext, test as base } from '@playwright/test';
import {
  type CandidateRoute,
  type ContextOptions,
  confineContext,
  launchChromium,
  launchFirefox,
  newLoopbackContext,
  openModule,
  type Site,
  startSite,
  type Tab,
  type TabOptions,
} from '@rallynet/tooling/browser';
import {
  findService,
  isIsolated,
  missingServiceMessage,
  NO_NAMESPACE_MESSAGE,
  requiresAll,
  type Service,
} from '@rallynet/tooling/system';

export { expect } from '@playwright/test';
export { type Tab, UdpRelay } from '@rallynet/tooling/browser';

interface TestFixtures {
  /** The hook on the default context's remote candidates. */
  candidates: { route?: CandidateRoute };
  /** Uncaught errors of every page. Any left at the end fail the test. */
  pageErrors: Error[];
  /** Makes a context that shares nothing with the others, as another machine would. */
  newContext(options?: ContextOptions & { browser?: Browser }): Promise<BrowserContext>;
  /** Opens a tab that has imported the module at a file URL. */
  openTab<Module>(module: URL, options?: TabOptions & { context?: BrowserContext }): Promise<Tab<Module>>;
  /** For specs named `*.firefox.spec.ts`, which run in a network namespace. */
  firefox: Browser;
}

function skip(reason: string): never {
  console.log(`Skipped: ${reason}`);
  test.skip(true, reason);
  throw new Error(reason);
}

/** The path of a service's program. Skips the test if it is missing, or fails it when `RALLYNET_REQUIRE_ALL=1`. */
export function requireService(service: Service): string {
  return findService(service) ?? skip(missingServiceMessage(service));
}

/** Playwright's `test`, with browsers that stay on this machine and pages that may not throw. */
export const test = base.extend<TestFixtures, { site: Site }>({
  browser: [
    async ({ headless }, use) => {
      const browser = await launchChromium({ headless });
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],

  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = await startSite();
      await use(site);
      await site.close();
    },
    { scope: 'worker' },
  ],

  candidates: [{}, { option: true }],

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  pageErrors: async ({}, use) => {
    const errors: Error[] = [];
    await use(errors);
    if (errors.length > 0) throw new Error(`A page threw:\n${errors.map((error) => error.stack || error).join('\n')}`);
  },

  context: async ({ context, candidates, pageErrors }, use) => {
    await confineContext(context, candidates.route);
    context.on('weberror', (event) => pageErrors.push(event.error()));
    await use(context);
  },

  newContext: async ({ browser: chromium, pageErrors }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async ({ browser = chromium, ...options } = {}) => {
      const context = await newLoopbackContext(browser, options);
      context.on('weberror', (event) => pageErrors.push(event.error()));
      contexts.push(context);
      return context;
    });
    // Firefox may have been closed already, and its contexts with it.
    await Promise.all(contexts.filter((context) => context.browser()?.isConnected()).map((context) => context.close()));
  },

  openTab: async ({ context, site }, use) => {
    await use((module, options = {}) => openModule(options.context ?? context, site, module, options));
  },

  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  firefox: async ({}, use) => {
    requireService('firefox');
    if (!isIsolated() && !requiresAll()) skip(NO_NAMESPACE_MESSAGE);
    const browser = await launchFirefox();
    await use(browser);
    await browser.close();
  },
});
