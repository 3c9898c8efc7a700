import { extensionOf, signedFormat, xmlRoot } from './signatures';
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
  const signed = signedFormat(head);
  if (signed === 'json' || signed === 'jsonl') return looksLikeJsonGraph(signed === 'json' ? head : `[${head}`, isCut);
  if (signed) return !/^p\s+w?cnf\b/m.test(head);
  if (xmlRoot(head) !== undefined) return false;
  const wholeLines = isCut ? head.slice(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1) : head;
  return looksLikeEdgeTable(wholeLines, extensionOf(fileName), isCut);
}
