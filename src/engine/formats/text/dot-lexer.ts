import type { Source, Token } from './source';
import { quote } from './messages';

export interface DotToken extends Token {
  /** `id`, `html`, `edgeop` or `end`; a keyword, in lower case; or a punctuation mark. */
  readonly kind: string;
}

const BLANK = /\s+|(?:\/\/|#).*|\/\*[^]*?\*\//y;
const WORD = /[a-z_\u0080-\uffff][\w\u0080-\uffff]*/iy;
/** DOT has no exponents, but programs that print weights write them. */
const NUMERAL = /-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const RUN_ON = /[\w.]+/y;
const KEYWORD = /^(?:strict|graph|digraph|subgraph|node|edge)$/i;
const PUNCTUATION = '{}[]=;,:';

/** Splits DOT into tokens, with one of lookahead. */
export class DotLexer {
  token: DotToken;
  /** Where the last token that was taken ends. */
  takenEnd = 0;
  private position = 0;

  constructor(private readonly source: Source) {
    this.token = this.scan();
  }

  take(): DotToken {
    const { token } = this;
    this.takenEnd = token.end;
    this.token = this.scan();
    return token;
  }

  takeIf(kind: string): DotToken | undefined {
    return this.token.kind === kind ? this.take() : undefined;
  }

  takeIfId(): DotToken | undefined {
    return this.takeIf('id') ?? this.takeIf('html');
  }

  /** The error for a token that does not belong where it is. */
  unexpected(wanted: string): Error {
    return this.token.kind === 'end' ? this.source.cutShort('the graph') : this.source.expected(wanted, this.token);
  }

  private scan(): DotToken {
    const { source } = this;
    const { text } = source;
    while (this.match(BLANK) !== undefined);
    const start = this.position;
    const token = (kind: string, content: string): DotToken => ({ kind, text: content, start, end: this.position });
    if (start >= text.length) return token('end', '');
    const first = text[start];
    if (PUNCTUATION.includes(first)) return token(text[this.position++], first);
    if (first === '-' && (text[start + 1] === '-' || text[start + 1] === '>')) {
      return token('edgeop', text.slice(start, (this.position += 2)));
    }
    if (first === '"' || first === '<') return token(first === '<' ? 'html' : 'id', this.scanStrings());

    const word = this.match(WORD);
    if (word !== undefined) return token(KEYWORD.test(word) ? word.toLowerCase() : 'id', word);
    const numeral = this.match(NUMERAL);
    // Graphviz would read 2b as two names, which nobody means.
    if (numeral !== undefined && this.match(RUN_ON) === undefined) return token('id', numeral);
    const at = { start, end: Math.max(start + 1, this.position) };
    if (text.startsWith('/*', start)) throw source.cutShort('the comment that opens here', at);
    throw source.error(
      `${quote(text.slice(start, at.end))} can stand in a name or value only inside double quotes.`,
      at,
    );
  }

  /** One string, or several joined by `+`. */
  private scanStrings(): string {
    const { text } = this.source;
    let joined = '';
    for (;;) {
      joined += text[this.position] === '"' ? this.scanQuoted() : this.scanHtml();
      const end = this.position;
      while (this.match(BLANK) !== undefined);
      const isJoined = text[this.position++] === '+';
      if (isJoined) while (this.match(BLANK) !== undefined);
      if (isJoined && (text[this.position] === '"' || text[this.position] === '<')) continue;
      this.position = end;
      return joined;
    }
  }

  /** A backslash escapes only a quote or a line break. `\\` stays two characters, but escapes nothing after it. */
  private scanQuoted(): string {
    const { text } = this.source;
    const start = this.position;
    let end = start + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) throw this.source.cutShort('the string that opens here', { start, end: start + 1 });
    this.position = end + 1;
    return text
      .slice(start + 1, end)
      .replace(/\\(?:\\|"|\r\n?|\n)/g, (pair) => (pair[1] === '\\' ? pair : pair[1] === '"' ? '"' : ''));
  }

  private scanHtml(): string {
    const { text } = this.source;
    const start = this.position;
    for (let depth = 0; this.position < text.length;) {
      const character = text[this.position++];
      if (character === '<') depth++;
      else if (character === '>' && --depth === 0) return text.slice(start + 1, this.position - 1);
    }
    throw this.source.cutShort('the HTML string that opens here', { start, end: start + 1 });
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.position);
    if (!pattern.test(this.source.text)) return undefined;
    return this.source.text.slice(start, (this.position = pattern.lastIndex));
  }
}
