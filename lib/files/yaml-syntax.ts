import type { CST, Document, LineCounter, ParsedNode, YAMLError } from 'yaml';
import type { Yaml } from '../yaml.cjs';
import { MAX_DEPTH, MAX_PROBLEMS } from '../limits.js';
import { HeapWatch, NO_ROOM } from './heap.js';
import { Refusal, tooDeep, type Problem } from './tree.js';

interface Parsed {
  readonly contents: ParsedNode | null;
  readonly problems: readonly Problem[];
  /** Lines with a syntax error, whose nodes are only the parser's guess. */
  readonly badLines: ReadonlySet<number>;
  readonly lineAt: (offset: number) => number;
}

const BAD_SYNTAX: Problem = {
  message: 'a line is not valid YAML',
  hint: 'Check its indentation, and put a value that has : or starts with a symbol in quotes.',
};

const NO_BREAK_SPACE: Problem = {
  ...BAD_SYNTAX,
  hint: 'It has a no-break space, as pasting leaves them. Type a plain space.',
};

/** By the `yaml` package's code for the error. Its own message quotes the file. */
const WORDS: Readonly<Record<string, Problem>> = {
  TAB_AS_INDENT: { message: 'a line is indented with a tab', hint: 'YAML takes only spaces.' },
  MISSING_CHAR: {
    message: 'a quote or a bracket is left open, or a comma, a colon or a space is missing',
  },
  BAD_DQ_ESCAPE: {
    message: 'a backslash in double quotes starts no escape',
    hint: 'Use single quotes, in which a backslash is text.',
  },
};

/** Parses with no schema, so that no scalar is converted, and with a limit on depth. */
export function parseYaml(yaml: Yaml, text: string): Parsed {
  const lines = new yaml.LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  // Its own check of repeated keys takes quadratic time.
  const composer = new yaml.Composer({ schema: 'failsafe', uniqueKeys: false });
  const [document, second] = composer.compose(tokensOf(yaml, text, lines), true, text.length);

  const problems: Problem[] = [];
  const badLines = new Set<number>();
  for (const error of document!.errors) {
    // The composer makes this error of what is thrown inside it.
    if (error.code === 'RESOURCE_EXHAUSTION') throw new Refusal(NO_ROOM);
    const line = lineAt(startOf(yaml, error, document!));
    // An error often brings on more of them in the next lines.
    if (!badLines.has(line) && !badLines.has(line - 1)) {
      const row = text.slice(lines.lineStarts[line - 1], lines.lineStarts[line]);
      const words = row.includes('\u00a0') ? NO_BREAK_SPACE : (WORDS[error.code] ?? BAD_SYNTAX);
      problems.push({ ...words, line });
    }
    if (problems.length > MAX_PROBLEMS) throw new Refusal(problems[0]!);
    badLines.add(line);
  }
  if (second) {
    const hint = 'Remove the ---, or make two files.';
    problems.push({ line: lineAt(second.range[0]), message: 'a second document starts', hint });
  }
  return { contents: document!.contents, problems, badLines, lineAt };
}

function* tokensOf(yaml: Yaml, text: string, lines: LineCounter): Generator<CST.Token> {
  const parser = new yaml.Parser(lines.addNewLine);
  const heap = new HeapWatch();
  lines.addNewLine(0);
  for (const lexeme of new yaml.Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > 2 * MAX_DEPTH) throw tooDeep(lines.lineStarts.length);
    if (heap.step(bytesToResolve(lexeme))) checkWhenComposed(parser.stack, heap);
  }
  yield* parser.end();
}

/** What `yaml` takes at once to build a long scalar. In double quotes it joins single characters. */
function bytesToResolve(lexeme: string): number {
  if (lexeme.length < 256) return 0;
  let bytes = lexeme.length * (lexeme.startsWith('"') ? 36 : 4);
  for (const character of lexeme) if (character === '\n') bytes += 200;
  return bytes;
}

/** The composer has no hook for its progress. A getter on the newest item checks the heap when it gets there. */
function checkWhenComposed(stack: readonly CST.Token[], heap: HeapWatch): void {
  const item = stack.flatMap((token) => ('items' in token ? token.items.slice(-1) : [])).at(-1);
  const start = item?.start;
  if (item) Object.defineProperty(item, 'start', { get: () => (heap.check(), start) });
}

/** An open quote is noticed where it ends, which may be the end of the file. */
function startOf(yaml: Yaml, { code, pos: [at] }: YAMLError, document: Document.Parsed): number {
  let start = at;
  if (code !== 'MISSING_CHAR' || at !== document.errors[0]!.pos[0]) return start;
  yaml.visit(document, {
    Scalar(_key, { type, range }) {
      if (type?.startsWith('QUOTE') && range![0] < at && range![1] === at) start = range![0];
    },
  });
  return start;
}
