import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import type { Frame, Page } from '@playwright/test';
import { repoRoot } from '@rallynet/tooling/system';
import { test as base, expect } from '../support/test.ts';

export { expect };

const VITE = join(repoRoot, 'node_modules/vite/bin/vite.js');
const SUB_PATH = '/games/arena/';
const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
/** The page may load nothing from another host, and run nothing inline. */
const POLICY = "default-src 'self'; img-src 'self' data:; worker-src blob:; connect-src ws://127.0.0.1:*";

export const test = base.extend<
  { run(args: string[], awaited: RegExp): Promise<{ match: string; child: ChildProcess }> },
  { builtPage: string }
>({
  /** The URL of the output of `vite build`, under a sub-path of a server that only serves files. */
  builtPage: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const folder = mkdtempSync(join(tmpdir(), 'rallynet-demo-'));
      await promisify(execFile)(process.execPath, [VITE, 'build', 'demo', '--outDir', folder], { cwd: repoRoot });
      const server = createServer((request, response) => {
        const { pathname } = new URL(request.url ?? '/', 'http://127.0.0.1');
        const file = pathname.slice(SUB_PATH.length) || 'index.html';
        try {
          if (!pathname.startsWith(SUB_PATH)) throw new Error('Outside the page');
          const body = readFileSync(join(folder, file));
          response.writeHead(200, { 'Content-Type': MEDIA_TYPES[extname(file)], 'Content-Security-Policy': POLICY });
          response.end(body);
        } catch {
          response.writeHead(404).end();
        }
      });
      await once(server.listen(0, '127.0.0.1'), 'listening');
      await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`);
      server.close().closeAllConnections();
      rmSync(folder, { recursive: true, force: true });
    },
    { scope: 'worker', timeout: 120_000 },
  ],

  /** Runs Node until the test ends, and waits for it to print something. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  run: async ({}, use) => {
    const children: ChildProcess[] = [];
    await use((args, awaited) => {
      const { FORCE_COLOR: _, ...env } = process.env;
      const child = spawn(process.execPath, args, { cwd: repoRoot, env: { ...env, NO_COLOR: '1' } });
      children.push(child);
      return new Promise((resolve, reject) => {
        let output = '';
        for (const stream of [child.stdout, child.stderr]) {
          stream.on('data', (data) => {
            output += data;
            const [match] = awaited.exec(output) ?? [];
            if (match) resolve({ match, child });
          });
        }
        child.on('close', () => reject(new Error(`It ended early:\n${output}`)));
      });
    });
    for (const child of children) child.kill('SIGKILL');
  },
});

/** A page, or the second player's frame. */
export type View = Page | Frame;

const COLORS = { Aqua: [0x35, 0xe6, 0xff], Coral: [0xff, 0x6b, 0x6b], Lime: [0xb6, 0xf5, 0x42] };

/** Opens the game, and waits for this player's ship. */
export async function play(page: Page, url: string): Promise<Page> {
  await page.goto(url);
  await expect(scores(page).filter({ hasText: 'you' })).toBeVisible();
  return page;
}

export function scores(view: View) {
  return view.getByRole('list', { name: 'Scores' }).getByRole('listitem');
}

export function status(view: View) {
  return view.locator('#status');
}

/** Looks at the canvas, as a player does: where a ship's colour is, as shares of the width and height. */
export function findShip(view: View, name: keyof typeof COLORS) {
  return view.evaluate(([red, green, blue]) => {
    const canvas = document.querySelector('#arena') as HTMLCanvasElement;
    const { width, height } = canvas;
    const data = canvas.getContext('2d')?.getImageData(0, 0, width, height).data ?? [];
    let [x, y, count] = [0, 0, 0];
    for (let index = 0; index < data.length; index += 4) {
      if (data[index] !== red || data[index + 1] !== green || data[index + 2] !== blue || data[index + 3] < 255)
        continue;
      x += (index / 4) % width;
      y += Math.floor(index / 4 / width);
      count++;
    }
    return { x: x / count / width, y: y / count / height };
  }, COLORS[name]);
}

/** Holds the right mouse button over the middle of the arena, where the ball starts, until the ship has it. */
export async function grabBall(page: Page): Promise<void> {
  await page.getByRole('img', { name: 'The arena' }).hover();
  await page.mouse.down({ button: 'right' });
  await expect(page.getByText('Tow it to the goal')).toBeVisible();
  await page.mouse.up({ button: 'right' });
}

export async function say(view: View, text: string): Promise<void> {
  await view.getByRole('textbox', { name: 'Chat' }).fill(text);
  await view.getByRole('textbox', { name: 'Chat' }).press('Enter');
}
