import { end, freePort, launch, untilListening } from './processes.ts';

/** A real Redis on loopback that keeps nothing on disk. `stop` kills it. */
export async function startRedis(extraArgs: string[] = []) {
  const port = await freePort();
  const args = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--appendonly', 'no', ...extraArgs];
  // A replica would write what its primary sends to a file in the checkout.
  args.push('--repl-diskless-load', 'swapdb');
  let child = launch('redis-server', args);
  await untilListening(child, port);
  return {
    url: `redis://127.0.0.1:${port}`,
    port,
    get pid() {
      return child.pid as number;
    },
    stop: () => end(child),
    async restart() {
      await end(child);
      child = launch('redis-server', args);
      await untilListening(child, port);
    },
  };
}
