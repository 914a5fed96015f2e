import { expect, test } from 'vitest';
import { problems } from '../testing/fixture-repo.ts';

const fence = (code: string, language = 'ts') => `\`\`\`${language}\n${code}\n\`\`\`\n`;

test('samples are checked against the published types, and errors name the line of the page', () => {
  expect(
    problems('samples', {
      'packages/room/src/index.ts': 'export class Room {\n  id = 1;\n  /** @internal */\n  secret = 2;\n}',
      'README.md': fence("import { Room } from 'rallynet';\ndraw(new Room().id);") + fence('not code', 'sh'),
      'docs/good.md': fence('// game.ts\nexport const a = 1;') + fence("import { a } from './game.ts';\ndraw(a);"),
      'docs/bad.md': `# Bad\n\n${fence("import { Room } from 'rallynet';\nnew Room().secret;")}\n${fence('new Room();')}`,
    }),
  ).toEqual([expect.stringMatching(/^docs\/bad.md:5: .*'secret'/), expect.stringMatching(/^docs\/bad.md:9: .*'Room'/)]);
});

test('links must lead to a file, and to a heading of it', () => {
  expect(
    problems('links', {
      'README.md': '[a](docs/a.md#the-room-object) [out](https://example.com/x) [folder](docs) `[code](none.md)`',
      'docs/a.md': [
        '# The `Room` object',
        '[up](../README.md) [here](#the-room-object) [gone](#nothing)',
        '',
        '| Page |\n|---|\n| [b](b.md) |',
        '',
        '<img src="shot.png">',
      ].join('\n'),
    }),
  ).toEqual([
    'docs/a.md: no heading for the link #nothing',
    'docs/a.md: no file for the link b.md',
    'docs/a.md: no file for the link shot.png',
  ]);
});

test('every error code must be on the troubleshooting page', () => {
  expect(
    problems('errors', {
      'packages/peer/src/errors.ts': "export type PeerErrorCode = 'timeout' | 'banned'; type Mode = 'fast';",
      'packages/room/src/a.ts': "throw new RallynetError(full ? 'room-full' : 'kicked', 'Text');",
      'packages/room/src/b.ts': "export const REFUSAL_CODES = ['refused'] as const;",
      'packages/room/src/a.test.ts': "throw new RallynetError('only-in-a-test', 'Text');",
      'docs/troubleshooting.md': '| `timeout` | `kicked` | You are banned. |',
    }),
  ).toEqual([
    'docs/troubleshooting.md lacks `banned`, from packages/peer/src/errors.ts',
    'docs/troubleshooting.md lacks `room-full`, from packages/room/src/a.ts',
    'docs/troubleshooting.md lacks `refused`, from packages/room/src/b.ts',
  ]);
});
