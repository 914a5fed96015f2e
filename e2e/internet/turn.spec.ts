import { readFileSync } from 'node:fs';
import { startCoturn, startServer } from '../../packages/server/testing/index.ts';
import { expect, requireService, test } from '../support/test.ts';
import { expectPlay } from './play.ts';
import type * as TurnPage from './turn.page.ts';

const turnPage = new URL('./turn.page.ts', import.meta.url);
const guide = readFileSync(new URL('../../docs/hosting.md', import.meta.url), 'utf8');

/** The guide's settings for a machine behind NAT, with 127.0.0.0/8 for its private network and its public address. */
function documentedSettings() {
  return (/```ini\n([^`]*)/.exec(guide)?.[1] ?? '')
    .replace('# external-ip=203.0.113.5', 'external-ip=127.0.0.2')
    .replaceAll(/(?<=[=/-])10\./g, '127.')
    .replace('/127.0.0.5', '/127.0.0.1')
    .split('\n')
    .filter((line) => line && !/^(#|cert=|pkey=|static-auth-secret=)/.test(line));
}

test("two players on TURN over TCP play with the guide's coturn behind NAT", async ({ openTab, newContext }) => {
  requireService('coturn');
  const url = /turn:turn\.example\.com:3478\?transport=tcp/.exec(guide)?.[0] ?? 'no TCP URL in the guide';
  const coturn = await startCoturn(documentedSettings());
  const urls = url.replace('turn.example.com:3478', `127.0.0.1:${coturn.port}`);
  const server = await startServer({ turn: { urls, secret: coturn.secret } });
  try {
    const open = async (name: string) => {
      const tab = await openTab<typeof TurnPage>(turnPage, { context: await newContext() });
      await tab.call.joinThroughTurn(name, server.url);
      return tab;
    };
    const [ada, bob] = [await open('ada'), await open('bob')];
    await expectPlay({ ada, bob });
    await expect.poll(() => bob.call.state()).toMatchObject({ path: 'turn' });
  } finally {
    await server.stop();
    await coturn.stop();
  }
});
