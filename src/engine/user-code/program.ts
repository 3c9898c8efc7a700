/** The files of a user's algorithm. Each is read once, so that the proof is about the very text that runs. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join, relative, resolve } from 'node:path';
import type { EncodedSourceMap } from '@jridgewell/trace-mapping';
import { transform } from 'sucrase';
import { messageOf, UserError } from '../base/errors';
import { decodeText } from '../formats/decode';
import { NOTER } from './throw-places';

export const PACKAGE = 'oblivious-graph-explorer';
/** What rewritten code calls its `watcher`. */
export const WATCHER = '__obliviousWatcher';

/** What the loader gives each file. Only CommonJS gets the last two. */
export const LOADER_NAMES = [WATCHER, NOTER, 'exports', 'require', 'module', '__filename', '__dirname'];

export interface SourceFile {
  readonly path: string;
  /** As messages call it. */
  readonly name: string;
  /** Without types. Every statement is still on its line, so stack traces need no source map. */
  readonly code: string;
  readonly sourceMap?: EncodedSourceMap;
  /** A helper that runs as Node would run it, which need not be in strict mode. */
  readonly commonJs: boolean;
  /** Only Node can give a helper its `import.meta`, or read JSON that would mean something else as code. */
  readonly leftToNode?: boolean;
}

/** The code as it is run, in a function with the `LOADER_NAMES`. */
export function scriptOf({ commonJs }: SourceFile, code: string): string {
  return commonJs ? code : transform(code, { transforms: ['imports'], disableESTransforms: true }).code;
}

/** Node's own choices come first. */
const ENDINGS = ['', '.js', '.json', '.ts', '.mts', '.cts', '.mjs', '.cjs'];

export class Program {
  readonly path: string;
  private readonly files = new Map<string, SourceFile>();
  private readonly opened = new Set<string>();
  private readonly absent = new Set<string>();
  private readonly texts: Map<string, string>;

  /** @param unsaved by path, texts that count in place of those on disk. */
  constructor(
    readonly name: string,
    text: string,
    unsaved: Readonly<Record<string, string>> = {},
  ) {
    this.path = resolve(name);
    this.texts = new Map([...Object.entries(unsaved), [this.path, text]]);
  }

  get entry(): SourceFile {
    return this.file(this.path);
  }

  /** Those that have been read so far. */
  get sources(): SourceFile[] {
    return [...this.files.values()];
  }

  /** The same, and those that could not be parsed. */
  get paths(): string[] {
    return [...this.opened];
  }

  /** Where an import was looked for in vain. A file that appears there changes the program. */
  get missing(): string[] {
    return [...this.absent];
  }

  /** Undefined for a package, or for anything else that is left to Node. */
  imported(from: SourceFile, specifier: string): SourceFile | undefined {
    if (!/^\.\.?(\/|$)/.test(specifier) && !isAbsolute(specifier)) return undefined;
    const base = resolve(dirname(from.path), specifier);
    const candidates = [
      ...ENDINGS.map((ending) => base + ending),
      // TypeScript has its files imported by the names that they would be compiled to.
      base.replace(/\.([cm]?)js$/, '.$1ts'),
      ...(existsSync(join(base, 'package.json')) ? [] : ENDINGS.map((ending) => join(base, `index${ending}`))),
    ];
    for (const path of candidates.filter((each) => /\.([cm]?[jt]s|json)$/.test(each))) {
      if (this.texts.has(path) || isFile(path)) return this.file(path);
      this.absent.add(path);
    }
    return undefined;
  }

  private file(path: string): SourceFile {
    const file = this.files.get(path) ?? this.read(path);
    this.files.set(path, file);
    return file;
  }

  private read(path: string): SourceFile {
    this.opened.add(path);
    const name = path === this.path ? this.name : join(dirname(this.name), relative(dirname(this.path), path));
    const text = this.texts.get(path) ?? decodeText(readFileSync(path)).text;
    if (extname(path) === '.json')
      return { path, name, code: `module.exports = ${text}`, commonJs: true, leftToNode: !isPlainJson(text) };
    if (path !== this.path && /\.c?js$/.test(path) && !/\b(import|export)\b\s*[\w{*'"]/.test(text))
      return { path, name, code: text, commonJs: true, leftToNode: text.includes('import.meta') };
    try {
      const { code, sourceMap } = transform(text, {
        transforms: ['typescript'],
        disableESTransforms: true,
        filePath: path,
        sourceMapOptions: { compiledFilename: path },
      });
      const leftToNode = path !== this.path && code.includes('import.meta');
      return { path, name, code, sourceMap: sourceMap as EncodedSourceMap, commonJs: false, leftToNode };
    } catch (error) {
      const { loc } = error as { loc?: { line: number; column: number } };
      const cause = messageOf(error)
        .replace(`Error transforming ${path}: `, '')
        .replace(/ \(\d+:\d+\)$/, '');
      throw new UserError(`Syntax error: ${cause}`, { file: name, line: loc?.line ?? 1, column: loc?.column });
    }
  }
}

function isPlainJson(text: string): boolean {
  try {
    return !JSON.stringify(JSON.parse(text)).includes('"__proto__"');
  } catch {
    return false;
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
