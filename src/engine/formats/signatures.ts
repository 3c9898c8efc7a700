/** How the formats that announce themselves begin. No parser is needed to tell, so the editor's links use these too. */

const HEAD = 16_384;

/** The start of the text, past whatever the sticky expression `skipped` matches there, as often as it does. */
function after(skipped: RegExp, text: string): string {
  let offset = (skipped.lastIndex = 0);
  while (skipped.test(text)) offset = skipped.lastIndex;
  return text.slice(offset, offset + HEAD);
}

const C_COMMENTS = /\s+|(?:\/\/|#).*|\/\*[^]*?\*\//y;

/** The name of the format that the text announces. */
export function signedFormat(text: string): string | undefined {
  const signatures = Object.entries({
    mtx: startsLikeMatrixMarket,
    dimacs: startsLikeDimacs,
    pajek: startsLikePajek,
    dot: startsLikeDot,
    gml: startsLikeGml,
    graphml: () => xmlRoot(text) === 'graphml',
    gexf: () => xmlRoot(text) === 'gexf',
    tsplib: startsLikeTsplib,
    stp: startsLikeSteinlib,
    jsonl: startsLikeJsonLines,
    json: startsLikeJson,
  });
  return signatures.find(([, starts]) => starts(text))?.[0];
}

function startsLikeDot(text: string): boolean {
  const start = after(C_COMMENTS, text);
  const keywords = /^(?:strict\s+)?(?:di)?graph\b/i.exec(start);
  if (!keywords) return false;
  const named = after(C_COMMENTS, start.slice(keywords[0].length));
  const name = /^(?:"(?:[^"\\]|\\[^])*"|<[^{]*>|[^\s{]*)/.exec(named)?.[0] ?? '';
  return after(C_COMMENTS, named.slice(name.length)).startsWith('{');
}

function startsLikeGml(text: string): boolean {
  return /^graph\s*\[/i.test(after(/\s+|#.*|(?!graph\b)[a-z]\w*[ \t]+(?:"[^"]*"|[\d.]+)/iy, text));
}

function startsLikeDimacs(text: string): boolean {
  return /^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+(?!\S)/i.test(after(/\s+|[c#%].*/iy, text));
}

function startsLikeMatrixMarket(text: string): boolean {
  return /^\s*%%? ?MatrixMarket\b/i.test(text.slice(0, HEAD));
}

function startsLikePajek(text: string): boolean {
  return /^\*(?:vertices\s|network\b)/i.test(after(/\s+|[%#].*|\/\*.*/y, text));
}

function startsLikeTsplib(text: string): boolean {
  const start = after(/\s+/y, text);
  const isKeyword = /^(?:NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:/i.test(start);
  return isKeyword && /^[ \t]*(?:EDGE_WEIGHT_TYPE[ \t]*:|[A-Z_]+_SECTION\b)/im.test(start);
}

function startsLikeSteinlib(text: string): boolean {
  return /^(?:33D32945\b|SECTION[ \t]+(?:Graph|Comments?)\s+[a-z])/i.test(after(/\s+|#.*/y, text));
}

/** A whole value on the first line, and another on the next. */
function startsLikeJsonLines(text: string): boolean {
  return /^(?:\{[ \t]*".*\}|\[[^[\r\n]*,.*\])[ \t]*[\r\n]\s*[{[]/.test(after(C_COMMENTS, text));
}

function startsLikeJson(text: string): boolean {
  return /^(?:\{\s*(?:["}/]|'?\w+'?\s*:|$)|\[\s*(?:[{[\]/]|$))/.test(after(C_COMMENTS, text));
}

/** The local name of the root element, if the text is XML. */
export function xmlRoot(text: string): string | undefined {
  const start = after(/\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>/iy, text);
  const [, tag, name] = /^<((?:[\w.-]+:)?([\w.-]+))(?![^\s/>])/.exec(start) ?? [];
  if (!tag) return undefined;
  // An edge list may begin with a name such as <a>, so a bare tag is not enough.
  const isXml = /^\s*<[?!]/.test(text) || name === 'graphml' || name === 'gexf' || text.trimEnd().endsWith(`</${tag}>`);
  return isXml ? name : undefined;
}

/** Lower case, with the dot; or '' if there is none. That of `roads.csv.gz` is `.csv`. */
export function extensionOf(fileName = ''): string {
  return /\.[^./\\]+$/.exec(fileName.replace(/\.gz$/i, ''))?.[0].toLowerCase() ?? '';
}
