import { detect } from './detect';
import { unlessBroken } from './graph-file';
import { layoutsOf } from './readers/adjacency-matrix';
import { isMetis } from './readers/metis';
import { extensionOf, signedFormat } from './signatures';
import { looksLikeJsonGraph } from './sniffing/json-head';
import { hasEdges } from './sniffing/table-head';
import { konectKind } from './tables/konect';
import { Source } from './text/source';

/** A head this long is probably not the whole document. */
const LONG_HEAD = 8_000;
/** Extensions that promise an edge or adjacency list. */
const LIST_EXTENSIONS = /^\.(?:edges?|edgelist|cedge|el|wel|ncol|graph|metis|mtx)$/;
/** Extensions that promise nothing. KONECT's files are called out.some_name. */
const OPEN_EXTENSIONS = /^(?:|\.(?:txt|text|csv|tsv|tab|dat|data|in|input|list|net|gr|\d+|\w*[_-].*))$/;

/**
 * Whether a document is very likely a graph file, going by its first 16 KB or so. The format is chosen as it is for a
 * run, and must then show in the text. A bad line does not change the answer.
 */
export function looksLikeGraph(head: string, fileName?: string): boolean {
  const [isCut, extension, signed] = [head.length >= LONG_HEAD, extensionOf(fileName), signedFormat(head)];
  if (signed === 'json' || signed === 'jsonl') return looksLikeJsonGraph(signed === 'json' ? head : `[${head}`, isCut);
  if (signed) return !/^p\s+w?cnf\b/m.test(head);
  if (/^\.(?:adjlist|tgf|sif)$/.test(extension)) return /\S/.test(head);
  const isPromised = LIST_EXTENSIONS.test(extension) || konectKind(head) !== undefined;
  if (!isPromised && !OPEN_EXTENSIONS.test(extension)) return false;

  const text = isCut ? head.slice(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1) : head;
  const source = new Source({ text, linesBefore: 0, isLast: !isCut });
  return unlessBroken(() => {
    const { name } = detect(source, extension, false);
    if (name === 'metis' && isMetis(source)) return true;
    if (name === 'matrix' && layoutsOf(source).some(({ isHollow }) => isHollow)) return true;
    return hasEdges(text, isPromised, isCut);
  }, false);
}
