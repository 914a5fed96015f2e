import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const running = new Set<ChildProcess>();
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
});

/** False, with a message, when a program is missing. Throws instead when `RALLYNET_REQUIRE_ALL=1`. */
export function isInstalled(program: 'redis-server' | 'turnserver') {
  if (!spawnSync(program, ['--version']).error) return true;
  if (process.env.RALLYNET_REQUIRE_ALL === '1') throw new Error(`${program} is required but not installed.`);
  console.warn(`Skipping the tests that need ${program}, which is not installed.`);
  return false;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts a child that does not outlive this process. */
export function launch(program: string, args: string[], output: 'pipe' | 'ignore' = 'ignore', variables = {}) {
  // The developer's own settings must not reach a server under test.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('RALLYNET_'));
  const env = { ...Object.fromEntries(inherited), ...variables };
  const child = spawn(program, args, { stdio: ['ignore', output, output], env });
  running.add(child);
  child.once('exit', () => running.delete(child));
  return child;
}

/** Resolves with the exit code, which is null if the signal ended it. */
export async function end(child: ChildProcess, signal: NodeJS.Signals = 'SIGKILL') {
  if (running.has(child)) {
    const closed = once(child, 'close');
    child.kill(signal);
    await closed;
  }
  return child.exitCode;
}

export async function untilListening(child: ChildProcess, port: number) {
  while (running.has(child)) {
    const socket = connect(port, '127.0.0.1');
    const isOpen = await once(socket, 'connect').then(Boolean, () => false);
    socket.destroy();
    if (isOpen) return;
    await sleep(20);
  }
  throw new Error(`${child.spawnfile} exited with ${child.exitCode} before it listened on ${port}.`);
}
