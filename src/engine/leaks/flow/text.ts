/** Models of the methods of text, numbers and regular expressions. None of them changes anything. */
import { Call, invoke } from './calls';
import { listOf } from './properties';
import { ANY_TEXT, GLOBAL_PATTERN, NUMBER, PATTERN, UNKNOWN, type Cell, type Value } from './values';
import { notAwaited } from './waits';

const GIVES_TEXT =
  /^(?:to(?:String|Fixed|Precision|LocaleString|LowerCase|UpperCase)|slice|substring|at|charAt|pad(?:Start|End)|repeat|trim(?:Start|End)?)$/;
const GIVES_NUMBER = /^(?:includes|indexOf|lastIndexOf|startsWith|endsWith|charCodeAt|codePointAt|localeCompare)$/;

/** A sticky one remembers where it stopped, and named groups make objects. */
export function patternLike({ pattern, flags }: { pattern: string; flags: string }): Value {
  if (/[yd]/.test(flags) || /\(\?<[^=!]/.test(pattern)) return UNKNOWN;
  return flags.includes('g') ? GLOBAL_PATTERN : PATTERN;
}

export function textMethod(value: Value, name: string, call: Call): Cell | undefined {
  const { here } = call;
  const giving = (kind: Value): Cell => {
    call
      .from(0)
      .each((each) => each.kind === 'unknown' && here.giveUp('The analysis does not know what this argument does.'));
    return here.cell(kind).dependsOn(call.contents, call.given.self);
  };
  const pieces = (): Cell => listOf(here, { element: giving(ANY_TEXT).add(NUMBER), count: giving(NUMBER) });
  if (value.kind === 'pattern')
    return value !== PATTERN
      ? undefined
      : name === 'test'
        ? giving(NUMBER)
        : name === 'exec'
          ? pieces().dependsOn(giving(NUMBER))
          : undefined;
  if (GIVES_TEXT.test(name)) return giving(ANY_TEXT);
  if (GIVES_NUMBER.test(name)) return giving(NUMBER);
  if (value.kind !== 'text') return undefined;
  if (name === 'split') return pieces();
  if (name === 'match') return pieces().dependsOn(giving(NUMBER));
  if (name === 'matchAll') return listOf(here, { element: pieces(), count: giving(NUMBER) }, 'iterator');
  if (name !== 'replace' && name !== 'replaceAll') return undefined;
  const piece = giving(ANY_TEXT).add(NUMBER);
  const replacer = call.argument(1);
  // It is given as many pieces as the pattern has groups.
  const inside = here.decidedBy('elements', piece);
  const replaced = notAwaited(
    inside,
    invoke(replacer, new Call(inside, { listed: [], spread: { element: piece, count: piece } })),
  );
  return giving(ANY_TEXT).dependsOn(here.contentsOf(replaced));
}
