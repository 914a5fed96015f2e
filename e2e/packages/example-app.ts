import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserContext } from '@playwright/test';
import { readmeApp } from '@rallynet/tooling/packages';
import { expect } from './test.ts';

/** The README's app, importing from `entry`. */
export function exampleCode(entry = 'rallynet') {
  return readmeApp().replace("from 'rallynet'", `from '${entry}'`);
}

/** Writes what a new Vite and TypeScript project has, with the example as its code. It has no Vite configuration. */
export function writeExampleApp(project: string, entry?: string) {
  const compilerOptions = {
    strict: true,
    target: 'ES2022',
    module: 'ESNext',
    moduleResolution: 'bundler',
    lib: ['ES2022', 'DOM', 'DOM.Iterable'],
    types: ['vite/client'],
    verbatimModuleSyntax: true,
    noEmit: true,
  };
  const files = {
    'index.html': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/src/main.ts"></script>',
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'src/main.ts': exampleCode(entry),
    'src/draw.d.ts': 'declare function draw(player: { name: string; x: number; y: number }): void;',
    'src/types.ts': `
      import { defineReplica, field, joinRoom, type Replica } from '${entry ?? 'rallynet'}';
      const Ball = defineReplica('Ball', { x: field.int({ min: 0, max: 9 }) });
      const room = await joinRoom('lobby', { replicas: [Ball] });
      // @ts-expect-error The types are real, and not \`any\`.
      room.spawn(Ball).x = 'text';
      class Bouncy extends Ball { bounce() { this.onChange('x', (x) => x + 1); } }
      export const labels: Record<Exclude<keyof InstanceType<typeof Ball>, keyof Replica>, string> = { x: 'Place' };
      // @ts-expect-error A view has the fields alone.
      room.smoothed(room.spawn(Bouncy)).bounce();
      export const shownX = <E extends Bouncy>(ball: E): number => room.smoothed(ball).x;
      export const anyShownX = <E extends Replica & { x: number }>(thing: E): number => room.smoothed(thing).x;`,
  };
  mkdirSync(join(project, 'src'), { recursive: true });
  for (const [path, text] of Object.entries(files)) writeFileSync(join(project, path), text);
}

/** Opens the example in two tabs, and waits until each has drawn both pointers. */
export async function expectTabsToSync(context: BrowserContext, url: string) {
  await context.addInitScript(() => {
    const drawn: Record<number, string> = {};
    const draw = ({ networkId, name, x, y }: { networkId: number; name: string; x: number; y: number }) => {
      drawn[networkId] = `${name} ${Math.round(x)},${Math.round(y)}`;
    };
    Object.assign(globalThis, { drawn, draw });
  });
  const tabs = [await context.newPage(), await context.newPage()];
  const drawnIn = (index: number) => tabs[index].evaluate<string[]>('Object.values(drawn).sort()');
  for (const [index, tab] of tabs.entries()) {
    await tab.goto(url);
    // The example listens to the pointer from before its first frame.
    await expect.poll(() => drawnIn(index)).not.toEqual([]);
  }
  await tabs[0].mouse.move(120, 45);
  await tabs[1].mouse.move(300, 210);
  for (const index of tabs.keys()) await expect.poll(() => drawnIn(index)).toEqual(['Ada 120,45', 'Ada 300,210']);
  await Promise.all(tabs.map((tab) => tab.close()));
}
