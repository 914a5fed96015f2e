import type { BrowserContext, JSHandle, Page } from '@playwright/test';
import type { RtcRecord } from './rtc-probe.ts';
import type { Site } from './site.ts';

/** The functions that a module exports, as called from outside its page. */
export type Remote<Module> = {
  [Name in keyof Module]: Module[Name] extends (...parameters: infer Parameters) => infer Result
    ? (...parameters: Parameters) => Promise<Awaited<Result>>
    : never;
};

/** How a tab's page is served. */
export interface TabOptions {
  /** A name ending in `.test` gives an insecure origin, like that of a page on a LAN. */
  host?: string;
  /** The page's response headers, such as a content security policy. */
  headers?: Record<string, string>;
}

/** An empty page that has imported one module. */
export interface Tab<Module> {
  page: Page;
  /** Calls the module's exports. Arguments and results are copied. */
  call: Remote<Module>;
  /** Runs a function in the page. It is sent as text, so it cannot use variables around it. */
  run<Result, Argument = undefined>(
    script: (module: Module, argument: Argument) => Result,
    argument?: Argument,
  ): Promise<Awaited<Result>>;
  /** What the page has done with WebRTC since it loaded. */
  rtc(): Promise<RtcRecord>;
  /** Reloads the page and imports the module again. */
  reload(): Promise<void>;
  /** Kills the page's process, so that it says no goodbye. Chromium only. */
  crash(): Promise<void>;
}

type Exports = Record<string, (...parameters: unknown[]) => unknown>;

/** Opens a tab and imports the module at the file URL `module` in it. */
export async function openModule<Module>(
  context: BrowserContext,
  site: Site,
  module: URL,
  { host, headers }: TabOptions = {},
): Promise<Tab<Module>> {
  const address = new URL(site.url(`/blank?${new URLSearchParams(headers)}`));
  if (host) address.hostname = host;
  const page = await context.newPage();
  await page.goto(address.href);
  const load = (): Promise<JSHandle<Exports>> =>
    page.evaluateHandle(`import(${JSON.stringify(new URL(site.url(module)).pathname)})`);
  let exported = await load();

  return {
    page,
    call: new Proxy({} as Remote<Module>, {
      get:
        (_, name: string) =>
        (...parameters: unknown[]) =>
          exported.evaluate((exports, call) => exports[call.name](...call.parameters), { name, parameters }),
    }),
    run: (script, argument) => exported.evaluate(script as never, argument),
    rtc: () => page.evaluate('rtcRecord'),
    async reload(): Promise<void> {
      await page.reload();
      exported = await load();
    },
    async crash(): Promise<void> {
      const session = await context.newCDPSession(page);
      const crashed = page.waitForEvent('crash');
      // The command gets no answer, since its receiver dies.
      session.send('Page.crash').catch(() => {});
      await crashed;
    },
  };
}
