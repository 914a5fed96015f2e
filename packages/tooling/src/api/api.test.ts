import { expect, test } from 'vitest';
import { runChecks } from '../checks.ts';
import { fixtureRepo, writeFiles } from '../testing/fixture-repo.ts';
import { PublishedTypes } from './published-types.ts';
import { REPORT_PATH, renderReport } from './report.ts';

const peer = (optionType: string) => `
interface Options { limit: ${optionType} }
/** A peer. */
export class Peer {
  #hidden = 1;
  /** @internal */
  forSiblings(value: any): void {}
  /** Starts it, as in \`import { Peer } from './nowhere.ts'\`. */
  start(options: Options): number { return this.#hidden; }
}
/** Not exported by the root. */
export const other: any = 1;`;

test('a sound API passes, and is then held to its report', () => {
  const root = fixtureRepo({
    'packages/room/src/index.ts': "export { Peer } from '@rallynet/peer';",
    'packages/peer/src/index.ts': peer('number'),
  });
  const types = new PublishedTypes(root);
  const report = renderReport(types.surface);
  types.remove();
  expect(report).toContain(
    'interface Options {\n  limit: number;\n}\n\nexport class Peer {\n  start(options: Options)',
  );
  expect(report).not.toMatch(/forSiblings|other|private/);

  writeFiles(root, { [REPORT_PATH]: report });
  expect([...runChecks(root, ['types', 'docs', 'api']).values()]).toEqual([[], [], []]);

  writeFiles(root, { 'packages/peer/src/index.ts': peer('any') });
  const found = runChecks(root, ['types', 'api']);
  expect(found.get('api')).toEqual([expect.stringMatching(/- +limit: number;\n +\+ +limit: any;/)]);
  expect(found.get('types')).toEqual(['packages/peer/src/index.ts: Options has `any` in its type']);
});

test('missing doc comments, inferred `any`, stripped names and borrowed types fail', () => {
  const root = fixtureRepo({
    'packages/room/src/index.ts': `
      import type { WebSocket } from 'ws';
      /** A socket. */
      export type Socket = WebSocket;
      export function bare(): void {}
      /** A shape. */
      export interface Shape {
        /** Its area. */ area: number; sides: number }
      /** A square. */
      export class Square implements Shape { area = 1;
        /** Four. */ sides = 4; turn(): void {} }
      /** Makers. */
      export const make = {
        /** One. */ one: 1, two: 2 };
      /** Parsed. */
      export const parsed = JSON.parse('1');
      /** @internal */
      export interface Secret { key: string }
      /** Leaks it. */
      export function leak(secret: Secret): void {}`,
  });
  const found = runChecks(root, ['docs', 'types']);
  expect(
    found
      .get('docs')
      ?.map((problem) => problem.split(' ')[1])
      .sort(),
  ).toEqual(['Shape.sides', 'Square.turn', 'bare', 'make.two']);
  expect(found.get('types')).toEqual([
    expect.stringContaining("name 'Secret'"),
    expect.stringContaining("imports 'ws'"),
    expect.stringContaining('parsed has'),
  ]);
});
