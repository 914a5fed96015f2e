import { expect, test } from 'vitest';
import { problems } from '../testing/fixture-repo.ts';

test('imports that follow the layers pass, and tests are free', () => {
  expect(
    problems('imports', {
      'packages/room/src/a.ts': "import { Peer } from '@rallynet/peer'; import './b.ts';",
      'packages/room/src/b.ts': "// import './a.ts';",
      'packages/transport/src/a.ts': "export { RallynetError } from '@rallynet/bitstream';",
      'packages/transport/src/node/a.ts': "import 'node:dgram';",
      'packages/server/src/a.ts': "import { a } from '@rallynet/transport/protocol'; import 'node:http';",
      'packages/peer/src/a.test.ts': "import '@rallynet/room';",
      'demo/main.ts': "import 'rallynet'; import 'rallynet/inspector';",
    }),
  ).toEqual([]);
});

test.each([
  ['packages/peer/src/a.ts', "import '@rallynet/replica';", 'direction'],
  ['packages/peer/src/a.ts', "import type { A } from '@rallynet/room';", 'direction'],
  ['packages/peer/src/a.ts', "type A = import('@rallynet/room').A;", 'direction'],
  ['packages/room/src/a.ts', "await import('@rallynet/inspector');", 'direction'],
  ['packages/room/src/a.ts', "export * from '@rallynet/tooling/system';", 'direction'],
  ['packages/transport/src/a.ts', "import { BitStream } from '@rallynet/bitstream';", 'direction'],
  ['packages/server/src/a.ts', "import '@rallynet/transport';", 'direction'],
  ['packages/room/src/a.ts', "import '../../peer/src/peer.ts';", "another package's files"],
  ['packages/bench/src/a.ts', "import '../../../demo/main.ts';", "another package's files"],
  ['packages/room/src/a.ts', "import 'rallynet/peer';", '@rallynet/NAME'],
  ['packages/room/src/a.ts', "import './testing/world.ts';", 'fixtures'],
  ['packages/room/src/a.ts', "import 'node:fs';", 'browser'],
  ['packages/room/src/a.ts', "import '@rallynet/transport/node';", 'browser'],
  ['packages/room/src/a.ts', "import 'undeclared/deep.js';", 'not in packages/room/package.json'],
  ['demo/main.ts', "import '@rallynet/peer/internal';", 'public'],
])('%s may not have: %s', (path, code, reason) => {
  expect(problems('imports', { [path]: code })).toEqual([expect.stringContaining(reason)]);
});

test("a package's dependency must be the root's too", () => {
  const files = {
    'packages/room/package.json': '{"dependencies":{"ws":"8"}}',
    'packages/room/src/a.ts': "import 'ws';",
  };
  expect(problems('imports', files)).toEqual([expect.stringContaining('root package.json')]);
});

test('a cycle fails, unless it is one of types', () => {
  expect(
    problems('imports', {
      'demo/a.ts': "import './b.ts';",
      'demo/b.ts': "export * from './c.ts';",
      'demo/c.ts': "import { a } from './a.ts'; import type { B } from './b.ts';",
    }),
  ).toEqual(['import cycle: demo/a.ts → demo/b.ts → demo/c.ts → demo/a.ts']);
});
