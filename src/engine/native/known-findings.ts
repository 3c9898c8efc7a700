/** The findings that a user has reviewed and accepted, in the file that docs/native-ci.md describes. */
import { readFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { messageOf, UserError } from '../base/errors';
import type { Finding } from '../leaks/findings';

const VERSION = 1;
/** What says which finding an entry is. There is no line and no address among them, since those move. */
const IDENTITY = ['function', 'kind', 'file', 'in', 'code'] as const;
const FIELDS = [...IDENTITY, 'level', 'reason'] as const;

type Entry = Readonly<Record<(typeof FIELDS)[number], string>>;

export class KnownFindings {
  private readonly sources = new Map<string, string[]>();

  /** @param acceptsAll whether today's findings are to take the place of the entries. */
  private constructor(
    private entries: readonly Entry[],
    private readonly path: string,
    private readonly acceptsAll: boolean,
  ) {}

  /** Without a text there are no entries. */
  static from(text: string | undefined, path: string, acceptsAll: boolean): KnownFindings {
    return new KnownFindings(text?.trim() ? entriesIn(text) : [], path, acceptsAll);
  }

  get text(): string {
    return `${JSON.stringify({ version: VERSION, findings: this.entries }, null, 2)}\n`;
  }

  /**
   * Marks the findings that have an entry, and says which of the function's entries are left over. An entry covers one
   * finding only. One for a leak also covers a suspect, which other inputs may make of it. Leaks must come first.
   */
  match(name: string, findings: readonly Finding[]): { findings: Finding[]; stale: string[] } {
    const left = new Set(this.entries.filter((entry) => entry.function === name));
    const today: Entry[] = [];
    const marked = findings.map((finding) => {
      const own = this.entryFor(name, finding);
      const alike = [...left].filter((entry) => IDENTITY.every((field) => entry[field] === own[field]));
      const entry = [own.level, 'leak'].flatMap((level) => alike.filter((each) => each.level === level)).at(0);
      if (entry) left.delete(entry);
      today.push(entry ?? own);
      return entry || this.acceptsAll ? { ...finding, known: { reason: entry?.reason ?? '' } } : finding;
    });
    if (this.acceptsAll) {
      const all = [...this.entries.filter((entry) => entry.function !== name), ...today];
      this.entries = all.sort((a, b) => Number(a.function > b.function) - Number(a.function < b.function));
    }
    const fate = this.acceptsAll ? 'was removed' : 'is stale';
    const stale = [...left].map(
      ({ level, kind, file, code, reason }) =>
        `A known ${level} ${fate}, since nothing matches it now: the ${kind} at “${code}” in ${file}.${reason && ` Its reason was “${reason}”.`}`,
    );
    return { findings: marked, stale };
  }

  private entryFor(name: string, { level, file, line, native }: Finding): Entry {
    const { kind = '', frames = [], instruction } = native ?? {};
    const own = file && relative(dirname(this.path), file).split(sep).join('/');
    return {
      ...{ function: name, level, kind, file: instruction?.module ?? own },
      in: frames.at(instruction || !line ? -1 : 0)?.function ?? '',
      // The operands change with each build.
      code: instruction?.text.replace(/ .*/, '') ?? this.codeAt(file, line),
      reason: '',
    };
  }

  /** Comments and spacing may change. */
  private codeAt(file: string, line: number): string {
    if (!this.sources.has(file)) this.sources.set(file, linesOf(file));
    const code = this.sources.get(file)?.[line - 1]?.replace(/\/\*.*?(\*\/|$)|\/\/.*/g, ' ');
    return code?.trim().replace(/\s+/g, ' ') ?? `line ${line}`;
  }
}

/** None if the program was built elsewhere. */
function linesOf(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').split(/\r?\n/);
  } catch {
    return [];
  }
}

function entriesIn(text: string): Entry[] {
  const lineAt = (offset: number): { line: number } => ({ line: text.slice(0, offset).split('\n').length });
  let parsed: { version?: unknown; findings?: unknown } | null;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    throw new UserError(`This is not valid JSON: ${messageOf(error)}`, position ? lineAt(Number(position)) : undefined);
  }
  const { version, findings } = parsed ?? {};
  if (typeof version === 'number' && version > VERSION)
    throw new UserError('A later release wrote this file. Upgrade to read it.');
  if (version !== VERSION || !Array.isArray(findings))
    throw new UserError('This is no list of known findings, which has "version" and "findings".');
  return findings.map((given, i) => {
    const entry = { reason: '', ...given };
    const wrong = FIELDS.find((field) => typeof entry[field] !== 'string');
    if (wrong) throw new UserError(`Entry ${i + 1} needs a text for "${wrong}".`);
    return { ...given, reason: entry.reason };
  });
}
