/** From instructions to lines of source. */
import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import type { Frame, Recording, Site } from '../trace/recording';
import { disassemble } from './instructions';
import { outputOf } from './programs';
import { demangled, plainName } from './symbols';

const LIBRARY_SOURCE =
  /^\/(usr\/(local\/)?(include|lib)|rustc|opt\/rh|nix\/store)|\/\.(cargo|rustup)\/|\/include\/c\+\+\/|\/lib\/(gcc|clang)\//;

export const sourcePath = (folder: string, file: string): string => (isAbsolute(file) ? file : join(folder, file));

const SYSTEM_OBJECT = /^\/(usr\/)?lib/;

/** A reproducible build has relative paths. They count from the working folder, or from one that has the object in it. */
export function sourceIn(object: string, path: string): string {
  if (isAbsolute(path) || SYSTEM_OBJECT.test(object)) return normalize(path);
  const folders = [dirname(object)];
  while (folders[0] !== dirname(folders[0])) folders.unshift(dirname(folders[0]));
  const guesses = ['.', ...folders.toReversed()].map((folder) => resolve(folder, path));
  return guesses.find(existsSync) ?? guesses[0];
}

export const isOwnSource = (file: string): boolean =>
  isAbsolute(file) && !LIBRARY_SOURCE.test(file) && existsSync(file);

export function frameAt(object: string, signature: string, path?: string, line?: number): Frame {
  const name = plainName(signature);
  if (!path || !line) return { function: name };
  const file = sourceIn(object, path);
  return { function: name, file, line, own: isOwnSource(file) };
}

/** The innermost frame of the user's own source. If the program was built elsewhere, the innermost that is no library's. */
export function ownFrame(frames: readonly Frame[]): Frame | undefined {
  return (
    frames.find(({ own }) => own) ?? frames.find(({ file }) => file && isAbsolute(file) && !LIBRARY_SOURCE.test(file))
  );
}

export const describeFrame = ({ function: name, file, line }: Frame): string =>
  file ? `${name} (${basename(file)}:${line})` : name;

/** Fills in their frames, and the instruction of each that has no line. */
export async function lookUpLines(sites: readonly Site[]): Promise<void> {
  const wanted = sites.filter(({ frames }) => !frames);
  const objects = new Set(wanted.filter(({ offset }) => offset > 0).map(({ object }) => object));
  for (const site of wanted)
    site.frames = [{ function: plainName(site.function) || `unnamed code of ${basename(site.object)}` }];
  await Promise.all(
    [...objects].map(async (object) => {
      const within = wanted.filter((site) => site.object === object && site.offset > 0);
      const addresses = within.map(({ offset }) => offset.toString(16)).join('\n');
      const answers = await outputOf(
        'addr2line',
        ['--addresses', '--functions', '--inlines', '--demangle', '--exe', object],
        addresses,
      );
      answers
        .split(/^0x[0-9a-f]+\n/m)
        .slice(1)
        .forEach((answer, i) => {
          // With DWARF 5, addr2line 2.40 can give a header's line with the name of the file that includes it.
          const named = within[i].file && sourceIn(object, within[i].file);
          const innermost = isAbsolute(named ?? '') ? named : undefined;
          const frames = [...answer.matchAll(/^(.*)\n(.*):(\d+|\?).*$/gm)].map(([, name, file, line], depth) =>
            frameAt(object, name, (depth === 0 && innermost) || file, Number(line)),
          );
          // Without debug information, addr2line names the nearest symbol, which in a stripped library is often another's.
          if (frames.some(({ file }) => file)) within[i].frames = frames;
        });
      const bare = within.filter(({ frames }) => !frames?.[0].file);
      const texts = await disassemble(
        object,
        bare.map(({ offset }) => offset),
      );
      for (const site of bare) site.instruction = texts.get(site.offset);
    }),
  );
}

/** Makes a recording ready to be shown or saved. */
export async function describeRecording({ sites, regions }: Recording): Promise<void> {
  const globals = regions.filter(({ origin }) => !origin);
  const [names] = await Promise.all([demangled(globals.map(({ name }) => name)), lookUpLines(sites)]);
  for (const site of sites)
    site.function = plainName(site.function) || (site.frames?.findLast(({ file }) => file)?.function ?? '');
  globals.forEach((region, i) => (region.name = names[i]));
  for (const region of regions) {
    const frame = region.origin && ownFrame(region.origin.flatMap((site) => sites[site].frames ?? []));
    if (frame) region.name = region.name.replace(/( from .*)?$/, ` from ${basename(frame.file ?? '')}:${frame.line}`);
  }
}
