/** Formats that are not read, and that would otherwise be taken for an edge list. Each is refused by its name. */
import { xmlRoot } from './signatures';
import { quote } from './text/messages';
import type { Source } from './text/source';

interface UnreadFormat {
  readonly title: string;
  /** Whether the start of the text announces it. */
  readonly begins?: (head: string) => boolean;
  /** Whether all the first lines fit it. Those that are not blank are given, each split into words. */
  readonly fits?: (lines: string[][]) => boolean;
  readonly extensions?: readonly string[];
  readonly conversion: string;
}

const HEAD = 16_384;
const throughNetworkx = (reading: string): string =>
  `Convert it in Python: networkx.write_graphml(${reading}, "graph.graphml").`;

const UNREAD_FORMATS: readonly UnreadFormat[] = [
  {
    title: 'a Mermaid diagram',
    begins: (head) => /^\s*(?:---[^]*?---\s*|%%.*\s*)*(?:graph|flowchart)[ \t]+(?:T[BD]|BT|LR|RL)\b/.test(head),
    fits: (lines) => lines.some(([first]) => first === '```mermaid'),
    extensions: ['.mmd', '.mermaid'],
    conversion: 'Write each edge on a line of its own, as "a --> b" or "a b 4", and remove the other lines.',
  },
  {
    title: 'in GDF',
    begins: (head) => /^\s*(?:nodedef|edgedef)>/i.test(head),
    conversion: 'Open it in Gephi, and export it as GraphML or GEXF.',
  },
  {
    title: 'in LGL',
    fits: isLgl,
    extensions: ['.lgl'],
    conversion: 'Convert it in Python: igraph.Graph.Read_Lgl(path).write_ncol("graph.ncol").',
  },
  {
    title: 'in UCINET DL',
    begins: (head) => /^\s*dl[\s,]+(?:n[rcm]?|format)\s*=|^\s*dl[\s,][^]{0,4000}^\s*data:/im.exec(head)?.index === 0,
    conversion: 'Open it in Gephi, and export it as GraphML or GEXF.',
  },
  {
    title: 'in TNTP',
    begins: (head) => /^\s*<(?:NUMBER OF (?:ZONES|NODES|LINKS)|FIRST THRU NODE|END OF METADATA)>/i.test(head),
    extensions: ['.tntp'],
    conversion:
      'Remove the lines above the names of the columns, and the ~ before those. The rest is a table of edges.',
  },
  {
    title: 'in XGMML',
    begins: (head) => xmlRoot(head) === 'graph' || /^\s*<graph\s[^>]*=/.test(head),
    conversion: 'Open it in Cytoscape, and export it as GraphML.',
  },
  {
    title: 'in graph6 or sparse6',
    begins: (head) => /^\s*>>(?:di)?(?:graph|sparse)6<</.test(head),
    fits: (lines) => lines.length > 0 && lines.every(isGraph6),
    extensions: ['.g6', '.s6', '.d6'],
    conversion: `${throughNetworkx('networkx.read_graph6(path)')} For sparse6, use read_sparse6.`,
  },
  {
    title: 'in GeoJSON',
    begins: (head) =>
      /^\s*\{/.test(head) &&
      /"type"\s*:\s*"(?:Feature(?:Collection)?|Topology)"/.test(head) &&
      !/"(?:edges|links)"\s*:/.test(head),
    extensions: ['.geojson'],
    conversion:
      'It has shapes, and no edges between named vertices. If its features name their ends, make a table of them with "ogr2ogr -f CSV".',
  },
  {
    title: "one of networkx's multiline adjacency lists",
    fits: (lines) => isMultiline(lines.filter(([first]) => first[0] !== '#')),
    conversion: throughNetworkx('networkx.read_multiline_adjlist(path)'),
  },
];

/** Refuses a text that announces such a format, and XML of any other kind. */
export function refuseAnnounced(source: Source): void {
  refuse(source, ({ begins }) => begins?.(source.text.slice(0, HEAD)));
  const root = xmlRoot(source.text);
  if (root === undefined) return;
  const start = source.text.search(/<[^?!]/);
  const message = `The root of this XML file is ${quote(root)}. Of XML, only GraphML and GEXF are read.`;
  throw source.error(message, { start, end: start + 1 });
}

/** Refuses a text whose lines fit such a format, or whose extension promises one. */
export function refuseFitting(source: Source, extension: string): void {
  const head = source.text.slice(0, HEAD);
  const lines = head.split(/[\r\n]+/).flatMap((line) => (line.trim() === '' ? [] : [line.trim().split(/\s+/)]));
  if (source.text.length > HEAD && lines.length > 1) lines.pop();
  refuse(source, ({ fits, extensions }) => fits?.(lines) || extensions?.includes(extension));
}

function refuse(source: Source, isIt: (format: UnreadFormat) => boolean | undefined): void {
  const unread = UNREAD_FORMATS.find(isIt);
  if (unread) throw source.error(`This file is ${unread.title}, which is not read. ${unread.conversion}`);
}

/** `# a`, and below it a line for each neighbour of a, with its weight or without. */
function isLgl(lines: string[][]): boolean {
  const vertices = new Set<string>();
  const neighbours: string[] = [];
  let vertex: string | undefined;
  for (const [first, second, more] of lines) {
    if (more !== undefined || (first === '#' ? second === undefined : vertex === undefined || first === vertex))
      return false;
    if (first === '#') vertices.add((vertex = second));
    else if (second !== undefined && Number.isNaN(Number(second))) return false;
    else neighbours.push(first);
  }
  return vertices.size > 1 && neighbours.some((name) => vertices.has(name));
}

/** A character for the number of vertices, and one for each six bits of the upper triangle. */
function isGraph6([word, more]: string[]): boolean {
  if (more !== undefined || !/^[:&]?[?-~]{2,}$/.test(word)) return false;
  const size = word.charCodeAt(0) - 63;
  return size < 0 || size === 63 || word.length === 1 + Math.ceil((size * (size - 1)) / 12);
}

/** `a 2`, and then two lines such as `b {'weight': 4}`. */
function isMultiline(lines: string[][]): boolean {
  let [at, lists, neighbours] = [0, 0, 0];
  while (at < lines.length) {
    const degree = /^\d+$/.test(lines[at].at(-1) ?? '') && lines[at].length > 1 ? Number(lines[at].at(-1)) : -1;
    const below = lines.slice(at + 1, at + 1 + degree);
    if (
      degree < 0 ||
      lines[at].join().includes('{') ||
      !below.every((line) => /^[^\s,;|]+$|^\S+ \{|\) \{/.test(line.join(' ')))
    )
      return false;
    [at, lists, neighbours] = [at + 1 + degree, lists + 1, neighbours + below.length];
  }
  // One list alone is a title that ends in a number.
  return neighbours > 1 && (lists > 1 || lines[1].length > 1);
}
