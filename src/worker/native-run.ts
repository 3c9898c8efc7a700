import { count, counted } from '../engine/base/wording';
import { lineOfSite, type PicturedRun } from '../engine/native/picture';
import { describeFrame } from '../engine/native/source-lines';
import { Kind, RECORD_WORDS, type Frame } from '../engine/trace/recording';
import type { Trace } from '../engine/trace/trace';
import type { EngineApi } from '../protocol/engine';
import type { Probe } from '../protocol/run-summary';

/** Ties the accesses of a native run to the lines of its source, both ways. */
export class NativeRun {
  constructor(private readonly pictured: PicturedRun) {}

  get trace(): Trace {
    return this.pictured.trace;
  }

  sourceAt(time: number): Probe['source'] {
    const { recording, records, owners } = this.pictured;
    if (!(records[time] >= 0)) return { text: 'this run waits while the other goes its own way' };
    const [tag, region, value] = recording.records.subarray(RECORD_WORDS * records[time]);
    const innermost = (site: number): Frame => recording.sites[site].frames?.[0] ?? recording.sites[site];
    const line = lineOfSite(recording, owners[time]);
    const kind = tag & 7;
    const text =
      kind <= Kind.store
        ? `${kind === Kind.load ? 'load from' : 'store to'} “${recording.regions[region].name}” at offset ${count(value)}`
        : kind === Kind.allocate
          ? `allocate ${counted(value, 'byte')}`
          : `${kind === Kind.call ? 'call' : 'branch to'} ${describeFrame(innermost(value)) || 'a library'}`;
    const within = innermost(tag >>> 3);
    return {
      text,
      within: within === line ? undefined : describeFrame(within),
      place: line?.line ? { file: line.file, line: line.line } : undefined,
    };
  }

  countsAt(path: string, line: number): ReturnType<EngineApi['countsAt']> {
    const { recording, records, owners } = this.pictured;
    const isThere = recording.sites
      .map((_, site) => lineOfSite(recording, site))
      .map((frame) => frame?.file === path && frame.line === line);
    if (!isThere.includes(true)) return undefined;
    const counts = new Uint32Array(8);
    owners.forEach(
      (owner, time) => owner >= 0 && isThere[owner] && counts[recording.records[RECORD_WORDS * records[time]] & 7]++,
    );
    return { loads: counts[Kind.load], stores: counts[Kind.store], branches: counts[Kind.branch] };
  }
}
