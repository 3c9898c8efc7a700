import {
  extensionOf,
  startsLikeDimacs,
  startsLikeDot,
  startsLikeGml,
  startsLikeJson,
  startsLikeJsonLines,
  startsLikeMatrixMarket,
  startsLikePajek,
  startsLikeSteinlib,
  startsLikeTsplib,
  xmlRoot,
} from './signatures';
import { looksLikeJsonGraph } from './sniffing/json-head';
import { looksLikeEdgeTable } from './sniffing/table-head';

/** A head this long is probably not the whole document. */
const LONG_HEAD = 8_000;

/**
 * Whether a document is very likely a graph file, going by its first 16 KB or so. A bad line does not change the
 * answer. It errs towards no: `readGraph` takes more than this does.
 */
export function looksLikeGraph(head: string, fileName?: string): boolean {
  const isCut = head.length >= LONG_HEAD;
  if (
    [startsLikeMatrixMarket, startsLikePajek, startsLikeDot, startsLikeGml, startsLikeTsplib, startsLikeSteinlib].some(
      (starts) => starts(head),
    )
  ) {
    return true;
  }
  if (startsLikeDimacs(head)) return !/^p\s+w?cnf\b/m.test(head);
  if (startsLikeJsonLines(head)) return looksLikeJsonGraph(`[${head}`, isCut);
  if (startsLikeJson(head)) return looksLikeJsonGraph(head, isCut);
  const root = xmlRoot(head);
  if (root !== undefined) return root === 'graphml' || root === 'gexf';
  const wholeLines = isCut ? head.slice(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1) : head;
  return looksLikeEdgeTable(wholeLines, extensionOf(fileName), isCut);
}
