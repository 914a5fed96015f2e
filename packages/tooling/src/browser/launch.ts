import { networkInterfaces } from 'node:os';
import { type Browser, chromium, firefox, type LaunchOptions } from '@playwright/test';
import { isIsolated, NO_NAMESPACE_MESSAGE } from '../system/namespace.ts';
import { findService, missingServiceMessage } from '../system/services.ts';
import { ensureChromium } from './find-chromium.ts';

/** Whether the machine has only loopback, where Chromium needs a flag and a permission to gather any candidate. */
export function isOffline(): boolean {
  return !Object.values(networkInterfaces())
    .flat()
    .some((address) => address?.family === 'IPv4' && !address.internal);
}

/** Flags that keep Chromium on this machine. Only `localhost` and `*.test` resolve, both to 127.0.0.1. */
export function chromiumArguments(): string[] {
  return [
    '--disable-features=WebRtcHideLocalIpsWithMdns,MediaRouter,DialMediaRouteProvider',
    '--host-resolver-rules=MAP *.test 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    '--no-proxy-server',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    ...(isOffline() ? ['--allow-loopback-in-peer-connection'] : []),
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
}

/** Starts Chromium with {@link chromiumArguments}, followed by `options.args`. */
export function launchChromium(options: LaunchOptions = {}): Promise<Browser> {
  return chromium.launch({
    ...options,
    executablePath: ensureChromium(),
    args: [...chromiumArguments(), ...(options.args ?? [])],
  });
}

/** Starts the system's Firefox. It binds to real interfaces only, so it must run in a network namespace. */
export function launchFirefox(): Promise<Browser> {
  const executablePath = findService('firefox');
  if (!executablePath) throw new Error(missingServiceMessage('firefox'));
  if (!isIsolated()) throw new Error(NO_NAMESPACE_MESSAGE);
  return firefox.launch({ channel: 'moz-firefox', executablePath });
}
