import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { end, freePort, launch, untilListening } from './processes.ts';

/** A real coturn on loopback, with any more `settings` of its file. Pass `{ urls, secret }` as a server's `turn`. */
export async function startCoturn(settings: string[] = []) {
  const port = await freePort();
  const secret = randomBytes(16).toString('hex');
  const folder = await mkdtemp(join(tmpdir(), 'rallynet-coturn-'));
  const child = launch('turnserver', [
    '-n',
    '--listening-ip=127.0.0.1',
    '--relay-ip=127.0.0.1',
    `--listening-port=${port}`,
    '--use-auth-secret',
    `--static-auth-secret=${secret}`,
    '--realm=test',
    '--allow-loopback-peers',
    '--relay-threads=1',
    '--no-tls',
    '--no-dtls',
    '--no-cli',
    '--log-file=stdout',
    `--pidfile=${join(folder, 'pid')}`,
    `--userdb=${join(folder, 'db')}`,
    ...settings.map((setting) => `--${setting}`),
  ]);
  await untilListening(child, port);
  return {
    port,
    secret,
    urls: [`turn:127.0.0.1:${port}?transport=udp`, `turn:127.0.0.1:${port}?transport=tcp`],
    async stop() {
      await end(child);
      await rm(folder, { recursive: true, force: true });
    },
  };
}
