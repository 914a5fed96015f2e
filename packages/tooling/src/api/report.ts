import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript-classic';
import { type ApiItem, type Surface, walk } from './surface.ts';

/** Where the report is committed, from the top of the repo. */
export const REPORT_PATH = 'docs/api-report.md';

const INTRODUCTION = `# API report

Every export of \`rallynet\`, and every type that their signatures name. A declaration without \`export\` cannot be
imported. \`npm run api\` writes this page, and \`npm test\` fails when the code differs from it.`;

const MAX_LINE_LENGTH = 120;

function printItem({ symbol, isExported }: ApiItem): string {
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  return (symbol.declarations ?? [])
    .map((declaration) => {
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
      walk(statement, (node) => {
        if (ts.isTupleTypeNode(node)) ts.setEmitFlags(node, ts.EmitFlags.SingleLine);
      });
      return printer
        .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
        .replace(/^(export )?(declare )?/, isExported ? 'export ' : '')
        .replace(/^ *(#private|private (readonly )?\w+);\n/gm, '')
        .replace(/import\(['"]\.[^)]*\)\./g, '')
        .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2));
    })
    .join('\n');
}

function printNames(names: readonly string[]): string {
  const lines = [''];
  for (const name of names) {
    if (lines[lines.length - 1].length + name.length + 4 > MAX_LINE_LENGTH) lines.push('');
    lines[lines.length - 1] += `\`${name}\`, `;
  }
  return lines
    .map((line) => line.trimEnd())
    .join('\n')
    .replace(/,$/, '');
}

/** The report's text. It holds no comments and no file names, so only a change to the API changes it. */
export function renderReport({ exports, items }: Surface): string {
  const sections = [INTRODUCTION, '## Entries'];
  for (const [entry, names] of exports) sections.push(`### ${entry}`, printNames(names));
  sections.push('## Declarations');
  const packageOf = (item: ApiItem): string => item.path.split('/')[1];
  for (const name of [...new Set(items.map(packageOf))].sort()) {
    const declarations = items
      .filter((item) => packageOf(item) === name)
      .map((item) => [`${item.symbol.name.toLowerCase()} ${printItem(item)}`, printItem(item)])
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, text]) => text);
    sections.push(`### ${name}`, `\`\`\`ts\n${declarations.join('\n\n')}\n\`\`\``);
  }
  return `${sections.join('\n\n')}\n`;
}

/** Says how the committed report differs from the code, if it does. */
export function compareReport(root: string, surface: Surface): string[] {
  const path = join(root, REPORT_PATH);
  const committed = existsSync(path) ? readFileSync(path, 'utf8') : '';
  const current = renderReport(surface);
  if (committed === current) return [];
  const only = (text: string, other: string, sign: string): string[] => {
    const others = new Set(other.split('\n'));
    return text.split('\n').flatMap((line) => (others.has(line) ? [] : [`  ${sign} ${line}`]));
  };
  const changes = [...only(committed, current, '-'), ...only(current, committed, '+')].slice(0, 20);
  return [[`The API differs from ${REPORT_PATH}. If that is meant, run \`npm run api\`.`, ...changes].join('\n')];
}
