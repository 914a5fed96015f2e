// The process that runs one suite. Its arguments are the suite's name, its URL and maybe `--profile`.
import { profile } from './profile.ts';
import { judgeComparison, judgeFigure, type SuiteMessage } from './results.ts';
import type { Report, Suite } from './suite.ts';

let delivered: Promise<unknown> = Promise.resolve();

function tell(message: SuiteMessage): void {
  delivered = new Promise((resolve) => process.send?.(message, resolve));
}

const report: Report = {
  compare: (comparison) => tell({ row: judgeComparison(comparison) }),
  figure: (figure) => tell({ row: judgeFigure(figure) }),
  note: (text) => tell({ row: { kind: 'note', text } }),
};

const [name, url, flag] = process.argv.slice(3);
const { suite }: { suite: Suite } = await import(url);
const skipped = await suite.missing?.();
tell({ description: suite.description, skipped });
if (!skipped) await (flag === '--profile' ? profile(name, report, () => suite.run(report)) : suite.run(report));
await delivered;
// Native WebRTC threads would otherwise keep the process alive.
process.exit(0);
