import type { LogEntry } from '../config/options.ts';

export type Log = (level: LogEntry['level'], event: string, details?: Record<string, unknown>) => void;

/** Refusals logged each second, so that a flood of bad clients cannot fill the disk. Metrics count them all. */
const MAX_REFUSALS_LOGGED_PER_SECOND = 20;

function writeProblems(entry: LogEntry): void {
  if (entry.level === 'warn' || entry.level === 'error') console.error(JSON.stringify(entry));
}

export function createLog(write: (entry: LogEntry) => void = writeProblems): Log {
  let second = 0;
  let refusals = 0;
  return (level, event, details) => {
    if (event === 'refused') {
      const now = Math.floor(Date.now() / 1000);
      refusals = now === second ? refusals + 1 : 1;
      second = now;
      if (refusals > MAX_REFUSALS_LOGGED_PER_SECOND) return;
    }
    try {
      const result: unknown = write({ time: new Date().toISOString(), level, event, ...details });
      // An async logger's rejection would end the process.
      if (result instanceof Promise) result.catch(() => {});
    } catch {
      // A broken logger must not stop a join halfway, and there is nowhere left to report it.
    }
  };
}
