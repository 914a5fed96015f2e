import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import GithubSlugger from 'github-slugger';
import { lexer, type Token, walkTokens } from 'marked';
import { repoRoot } from '../system/repo.ts';

/** A block of TypeScript in a page. */
export interface Sample {
  code: string;
  extension: 'ts' | 'tsx';
  /** The line of the page on which the code starts. */
  line: number;
}

/** What the checks need of a Markdown page. */
export interface ParsedPage {
  samples: Sample[];
  /** The target of each link and image. */
  links: string[];
  /** The fragments that a link to this page may have. */
  anchors: Set<string>;
}

function plainText(tokens: readonly Token[]): string {
  return tokens
    .map((token) => ('tokens' in token && token.tokens ? plainText(token.tokens) : 'text' in token ? token.text : ''))
    .join('');
}

/** Reads a page as GitHub does. */
export function parsePage(markdown: string): ParsedPage {
  const text = markdown.replaceAll('\r\n', '\n');
  const page: ParsedPage = { samples: [], links: [], anchors: new Set() };
  const slugger = new GithubSlugger();
  let offset = 0;
  walkTokens(lexer(text), (token) => {
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href);
    if (token.type === 'heading') page.anchors.add(slugger.slug(plainText(token.tokens ?? [])));
    if (token.type === 'html') {
      for (const [, attribute, value] of token.raw.matchAll(/\b(href|src|id|name)="([^"]*)"/g)) {
        if (attribute === 'href' || attribute === 'src') page.links.push(value);
        else page.anchors.add(value);
      }
    }
    if (token.type === 'code' && /^(tsx?|typescript)\b/.test(token.lang ?? '')) {
      offset = text.indexOf(`\`\`\`${token.lang}`, offset) + 1;
      const line = text.slice(0, offset).split('\n').length + 1;
      page.samples.push({ code: token.text, extension: token.lang?.startsWith('tsx') ? 'tsx' : 'ts', line });
    }
  });
  return page;
}

/** The code of the README's samples, in order. */
export function readmeSamples(): string[] {
  return parsePage(readFileSync(join(repoRoot, 'README.md'), 'utf8')).samples.map((sample) => sample.code);
}

/** The README's first example as a whole app, with its `frame` function put to work. */
export function readmeApp(): string {
  return `${readmeSamples()[0]}\nsetInterval(frame, 16);\n`;
}
