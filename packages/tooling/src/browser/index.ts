export { type ContextOptions, confineContext, loopbackScript, newLoopbackContext } from './context.ts';
export { ensureChromium } from './find-chromium.ts';
export { chromiumArguments, launchChromium, launchFirefox } from './launch.ts';
export type { Candidate, CandidateRoute } from './loopback-shim.ts';
export type { ChannelRecord, RtcRecord } from './rtc-probe.ts';
export { type Site, startSite } from './site.ts';
export { openModule, type Tab, type TabOptions } from './tab.ts';
export { UdpRelay } from './udp-relay.ts';
