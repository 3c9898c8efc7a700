import type { GraphBuilder } from '../builder/graph-builder';
import type { Token } from '../text/source';

/** A Python string, a bracket, a comma or a colon, or a run of anything else. */
const PIECE = /'[^'\\]*(?:\\.[^'\\]*)*'?|"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}(),:]|[^'"[\]{}(),:]+/g;
/** A number may be quoted, or wrapped as numpy 2 prints it: np.float64(0.5). */
const WRAPPED = /^(?:[\w.]+\()?u?['"]?(.*?)['"]?\)?$/s;

/** Gives the latest edge the attributes of a dictionary as networkx writes it: `{'weight': 3, 'tags': ['a']}`. */
export function readDictionary(builder: GraphBuilder, { text, start, end }: Token): void {
  let depth = 0;
  let from = 1;
  let key: string | undefined;
  PIECE.lastIndex = 0;
  for (let match; (match = PIECE.exec(text));) {
    const { 0: piece, index } = match;
    if (depth === 1 && (piece === ':' || piece === ',' || piece === '}')) {
      const item = text.slice(from, index).trim().replace(WRAPPED, '$1');
      if (piece !== ':' && key === undefined && item !== '') break;
      if (key !== undefined) builder.setAttribute(key, { text: item, start: start + from, end: start + index });
      key = piece === ':' ? item : undefined;
      from = index + 1;
    }
    if (piece === '{' || piece === '[' || piece === '(') depth++;
    else if ((piece === '}' || piece === ']' || piece === ')') && --depth === 0) {
      if (piece === '}' && /^\s*(?:#|$)/.test(text.slice(index + 1))) return;
      break;
    }
  }
  throw builder.source.error("The attributes are not a whole dictionary such as {'weight': 3}.", { start, end });
}
