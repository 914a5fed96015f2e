import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { type LogEntry, type ServeOptions, serve } from '../src/index.ts';
import { end, launch } from './processes.ts';

/** Every test client has the same address. */
const SHARED_ADDRESS_LIMITS = { maxConnectionsPerAddress: 20_000, connectsPerSecond: 100_000 };

export const CLI = [
  '--import',
  import.meta.resolve?.('tsx') ?? 'tsx',
  fileURLToPath(new URL('../src/cli/main.ts', import.meta.url)),
];

export type TestServer = Awaited<ReturnType<typeof startServer>>;
export type ServerProcess = Awaited<ReturnType<typeof spawnServer>>;

/** A server in this process, on a free loopback port. */
export async function startServer(options: ServeOptions = {}) {
  const logs: LogEntry[] = [];
  const limits = { ...SHARED_ADDRESS_LIMITS, ...options.limits };
  const common = { log: (entry: LogEntry) => logs.push(entry), ...options, limits };
  let server = await serve({ port: 0, settleMs: 0, ...common });
  const { url, port } = server;
  return {
    url,
    port,
    logs,
    health: () => server.health(),
    metrics: () => server.metrics(),
    /** One sample's value, such as that of 'rallynet_rooms'. */
    metric(name: string) {
      const lines = server.metrics().split('\n');
      return Number(lines.find((line) => line.startsWith(`${name} `))?.split(' ')[1] ?? 0);
    },
    stop: () => server.close(),
    /** A new server on the same port, which remembers nothing. */
    async restart(changes: ServeOptions = {}) {
      await server.close();
      server = await serve({ ...common, port, ...changes });
    },
  };
}

async function runCli(args: string[], logs: LogEntry[]) {
  const limits = Object.entries(SHARED_ADDRESS_LIMITS).flatMap(([name, value]) => ['--limit', `${name}=${value}`]);
  const child = launch(process.execPath, [...CLI, 'serve', ...limits, ...args], 'pipe');
  let errors = '';
  child.stderr?.on('data', (chunk) => {
    errors += chunk;
  });
  const { url, port } = await new Promise<LogEntry>((resolve, reject) => {
    child.once('close', (code) => reject(new Error(`The server exited with ${code}: ${errors}`)));
    createInterface(child.stdout as NodeJS.ReadableStream).on('line', (line) => {
      const entry: LogEntry = JSON.parse(line);
      logs.push(entry);
      if (entry.event === 'listening') resolve(entry);
    });
  });
  return { child, url: url as string, port: port as number };
}

/** The real command line in a child process, on a free loopback port. */
export async function spawnServer(args: string[] = []) {
  const logs: LogEntry[] = [];
  let run = await runCli(['--port', '0', '--settle-ms', '0', ...args], logs);
  const { url, port } = run;
  return {
    url,
    port,
    logs,
    get pid() {
      return run.child.pid as number;
    },
    kill: (signal: NodeJS.Signals = 'SIGKILL') => end(run.child, signal),
    stop: () => end(run.child),
    /** Kills it if it is running, and starts another on the same port. */
    async restart() {
      await end(run.child);
      run = await runCli([...args, '--port', String(port)], logs);
    },
  };
}
