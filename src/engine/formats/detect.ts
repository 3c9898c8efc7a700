/** Chooses the format of a file. A format is taken only if it accounts for the text, and a close call gets a notice. */
import { unlessBroken } from './graph-file';
import type { Format } from './format';
import { formatNamed, FORMATS } from './formats';
import { adjacencyEvidence, adjacencyList } from './readers/adjacency-list';
import { adjacencyMatrix, layoutsOf, twoMode } from './readers/adjacency-matrix';
import { csv, tsv } from './readers/csv';
import { dashes, dashSyntaxOf } from './readers/dashes';
import { edgeList } from './readers/edge-list';
import { json, jsonLines } from './readers/json';
import { markdown } from './readers/markdown';
import { isMetis, metis } from './readers/metis';
import { fitsSif, looksLikeSif, sif } from './readers/sif';
import { isTgf, tgf } from './readers/tgf';
import { startsLikeTuples, tuples } from './readers/tuples';
import { signedFormat } from './signatures';
import { findEnds, weakEnds } from './tables/column-names';
import { shareOf } from './tables/column-values';
import { firstRows } from './tables/header';
import { markdownTable } from './tables/markdown-rows';
import { findSeparator, isPlainEdgeTable, sampleLines } from './tables/separator';
import { advise, inDoubt, quote, type Way } from './text/messages';
import type { Source } from './text/source';
import { refuseAnnounced, refuseFitting } from './unread-formats';

/** `hasEnds` if the user has chosen two columns, and so has said that the file is a table of edges. */
export function detect(source: Source, extension: string, hasEnds: boolean): Format {
  const { text } = source;
  // 1. What announces itself. JSON may still hold a matrix, or a format that is not read.
  const signed = bySignature(text, extension);
  if (signed && signed !== json && signed !== jsonLines) return signed;
  refuseAnnounced(source);

  // 2. How the body splits into rows. What a format notices while it takes a look is not for the user.
  const table = signed ?? tableFormat(source.copy());
  if (hasEnds || table === tuples) return table;
  if (signed || table === markdown) return asMatrix(source, table) ?? table;

  // 3. Rows that fit together as a whole, and then what the extension promises, unless the text is plainly a table.
  const promise = isPlainEdgeTable(text) ? '' : extension;
  const promised = FORMATS.find(({ extensions }) => extensions?.includes(promise));
  const whole = byShape(source.copy(), extension) ?? asMatrix(source, table) ?? promised;
  if (whole && whole !== adjacencyList) return whole;

  // 4. Rows that each stand alone. Each is an edge, unless all of them show otherwise.
  refuseFitting(source, promise);
  if (whole) return whole;
  refuseProse(source, extension, table);
  return asDashes(source, table) ?? asSif(source, table) ?? asAdjacencyList(source, table) ?? table;
}

/** The formats that announce themselves. */
function bySignature(text: string, extension: string): Format | undefined {
  const signed = signedFormat(text);
  if (!signed && extension === '.mtx' && /^\s*(\d+)\s+\1\s+\d+\s*$/.test(sampleLines(text)[0]))
    return formatNamed('mtx');
  if (signed === 'json' && jsonLines.extensions?.includes(extension) && text.trimStart()[0] === '{') return jsonLines;
  return signed === undefined ? undefined : formatNamed(signed);
}

/** The format that the file has if each of its rows is an edge. */
export function tableFormat(source: Source): Format {
  if (markdownTable(source)) return markdown;
  if (startsLikeTuples(source.text)) return tuples;
  const separator = findSeparator(source.text);
  return separator === undefined ? edgeList : separator === '\t' ? tsv : csv;
}

/** Formats with no signature, that an extension names or whose lines fit together too well for chance. */
function byShape(source: Source, extension: string): Format | undefined {
  if (extension === '.metis' || isMetis(source)) return metis;
  if (extension === '.tgf' || isTgf(source)) return tgf;
  if (extension === '.adjlist') return adjacencyList;
  return extension === '.sif' && fitsSif(source) ? sif : undefined;
}

const way = (words: string, { name }: Format): Way => [words, { format: name }];

function asMatrix(source: Source, table: Format): Format | undefined {
  const isJson = table === json || table === jsonLines;
  const layouts = isJson && !/^\s*\[/.test(source.text) ? [] : unlessBroken(() => layoutsOf(source.copy()), []);
  const asEdges = way('a list of edges', table);
  const asSquare = way('an adjacency matrix', adjacencyMatrix);
  const asTwoMode = way('a two-mode matrix', twoMode);
  const square = layouts.find(({ isSquare }) => isSquare);
  const at = layouts[0]?.sample[0];
  if (square) {
    const meaning = 'in which 0 is no edge';
    // JSON has no other way to read rows of more than three.
    if (isJson && square.width > 3) source.notice(`Read the lists as ${asSquare[0]}, ${meaning}.`, at);
    else source.notice(inDoubt('the table', asSquare, asEdges, meaning), at);
    return adjacencyMatrix;
  }
  if (!isJson && layouts.some(({ isTwoMode }) => isTwoMode)) {
    source.notice(
      inDoubt('the table', asTwoMode, asEdges, 'in which an entry other than 0 joins its row to its column'),
      at,
    );
    return twoMode;
  }
  if (layouts.at(-1)?.isIncidence) {
    const remedies = [way('join its rows to its columns', twoMode), way('read each row as an edge', table)];
    throw source.error(advise('This looks like a matrix of 0 and 1, but it is not square.', ...remedies), at);
  }
  if (layouts.at(-1)?.isHollow) source.notice(inDoubt('the table', asEdges, asSquare), at);
  return undefined;
}

const LIST_ITEM = /^\s*(?:[-*+•]|\d+[.)])\s+(?:\[[ x]\]\s+)?[^\d\s.+-]/i;
/** Three words in a row in lower case, with no quotes or separators between them. */
const SENTENCE = /(?:^|\s)\p{Ll}+,? \p{Ll}+,? \p{Ll}+[.!?,:]?(?:\s|$)/u;

function refuseProse(source: Source, extension: string, table: Format): void {
  const lines = sampleLines(source.text);
  const words = lines.flatMap((line) => line.trim().split(/[\s,;|]+/));
  const isList = shareOf(lines, (line) => LIST_ITEM.test(line)) > 1 / 2;
  const isWordy =
    shareOf(
      lines,
      (line) => !/\t|\S[,;|]\S/.test(line) && (SENTENCE.test(line) || /\p{Ll}{2}[.!?]$/u.test(line.trim())),
    ) >=
    1 / 2;
  const hasStops = lines.some((line) => /\p{Ll}{2}[.!?](?:\s|$)/u.test(line));
  const isNote =
    /^\.(?:md|markdown|rst)$/.test(extension) && !(isPlainEdgeTable(source.text) && new Set(words).size < words.length);
  if (!isList && !isNote && !(isWordy && hasStops && new Set(words).size > words.length / 2)) return;
  const what = isList ? 'a list, with a mark before each item,' : 'prose,';
  throw source.error(
    advise(`This looks like ${what} and not like a graph.`, way('read each line as an edge all the same', table)),
  );
}

function asDashes(source: Source, table: Format): Format | undefined {
  const syntax = dashSyntaxOf(source.copy(), 9 / 10);
  // An edge list has `a -> b 4` as one of its own forms.
  const isEdgeList =
    table === edgeList &&
    sampleLines(source.text).every((line) => /^\s*\S+\s+\S+\s+[^\s:,]+(?:\s+[\d.,e+-]+)?;?\s*$/i.test(line));
  if (!syntax || (isEdgeList && !syntax.isHyphen)) return undefined;
  const { sample, isHyphen, isWeighted } = syntax;
  const sources = new Set(sample.map(([u]) => u));
  const joinsUp = sample.some(([u, v]) => u !== v && sources.has(v));
  // With a hyphen, `a-b c-d` is two names. With a separator and a number, `a - b` may be one.
  if (isHyphen && sample.some((ends) => /\s/.test(ends.join('')) && !joinsUp)) return undefined;
  if (!joinsUp && (isHyphen ? isWeighted || sources.size === sample.length : isWeighted && table !== edgeList))
    return undefined;
  if (isHyphen && isWeighted)
    source.notice(inDoubt(quote(sample[0].join('-')), way('two vertices', dashes), way('one name', table)));
  return dashes;
}

function asSif(source: Source, table: Format): Format | undefined {
  if (table === csv || !unlessBroken(() => looksLikeSif(source.copy()), false)) return undefined;
  source.notice(
    inDoubt('the second word of each line', way('a relation, as in SIF', sif), way('a neighbour', adjacencyList)),
  );
  return sif;
}

function asAdjacencyList(source: Source, table: Format): Format | undefined {
  const evidence = adjacencyEvidence(source.copy());
  const [list, edge] = [way('a vertex and its neighbours', adjacencyList), way('an edge', table)];
  if (evidence === 'likely' && unlessBroken(() => isHeadedByEnds(source.text), false)) return undefined;
  if (evidence === 'likely') source.notice(inDoubt('each line', list, edge));
  if (evidence === 'possible') source.notice(inDoubt('each line', edge, list));
  return evidence === 'sure' || evidence === 'likely' ? adjacencyList : undefined;
}

/** Whether a header names two ends, and the first rows have a cell for each of its names. */
function isHeadedByEnds(text: string): boolean {
  const { names = [], rows } = firstRows(text);
  return (findEnds(names) ?? weakEnds(names)[0]) !== undefined && rows.every(({ width }) => width === names.length);
}
