import type { Link } from '@rallynet/transport';
import type { SecureLink } from '../security/security.ts';

/** An IP address without its port. Any other name is returned as it is. */
export function hostOf(name: string): string {
  return name.replace(/^(?:\[(.*)\]|([\d.]+)):\d+$/, '$1$2');
}

/** Patterns that may not connect. In a pattern, `*` stands for any run of characters. */
export class BanList {
  readonly bans = new Map<string, { matcher: RegExp; untilMs: number }>();

  add(pattern: string, untilMs: number): void {
    const source = pattern.replace(/\W/g, (character) => (character === '*' ? '[^]*' : `\\${character}`));
    this.bans.set(pattern, { matcher: new RegExp(`^${source}$`), untilMs });
  }

  /** Matches a name as it is, and without the port if it is an IP address. */
  has(name: string, nowMs: number): boolean {
    const host = hostOf(name);
    for (const [pattern, { matcher, untilMs }] of this.bans) {
      if (untilMs <= nowMs) this.bans.delete(pattern);
      else if (matcher.test(name) || matcher.test(host)) return true;
    }
    return false;
  }

  covers(link: Link & Partial<SecureLink>, nowMs: number): boolean {
    return [link.remoteAddress, link.networkAddress, link.remoteKey].some((name) => name && this.has(name, nowMs));
  }
}
