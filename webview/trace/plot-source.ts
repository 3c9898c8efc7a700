import { Chunk } from '../../src/engine/trace/chunk';
import { Differences } from '../../src/engine/trace/differences';
import { outlineOf } from '../../src/engine/trace/outline';
import { Plotter } from '../../src/engine/trace/plot';
import { plotSides, type PlotRequest, type Plots } from '../../src/engine/trace/side-by-side';
import type { Copying, Queries } from '../../src/protocol/run-summary';
import type { Remote } from '../../src/protocol/rpc';

/** Copying rests for this long after a plot was asked for, so that the next does not queue behind it. */
const REST_MILLISECONDS = 200;

const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));
/** A run that fails or is replaced takes its worker with it, and the status says so. */
const gone = (): undefined => undefined;

/**
 * Makes plots from a copy of the traces, since a round trip to the worker now and then takes several frames.
 * It asks the worker until the copy is whole, and always if the traces are too large; the worker's trace-sender.ts has the limits.
 */
export class PlotSource {
  /** Resolves to whether there is a copy. */
  readonly copied: Promise<boolean>;
  private plotHere?: (request: PlotRequest) => Plots;
  private restUntil = 0;

  constructor(
    private readonly ask: Remote<Copying & Pick<Queries, 'plot'>>,
    sides: number,
  ) {
    this.copied = this.copy(sides);
  }

  plot(request: PlotRequest): Plots | Promise<Plots> {
    this.restUntil = performance.now() + REST_MILLISECONDS;
    return this.plotHere?.(request) ?? this.ask.plot(request);
  }

  private async copy(sides: number): Promise<boolean> {
    const plotters = await Promise.all(Array.from({ length: sides }, (_, side) => this.copySide(side)));
    if (!plotters.every((plotter) => plotter !== undefined)) return false;
    const differences = sides > 1 ? await this.copyDifferences() : undefined;
    if (sides > 1 && !differences) return false;
    this.plotHere = (request) => plotSides(plotters, request, differences);
    return true;
  }

  private async copySide(side: number): Promise<Plotter | undefined> {
    const [chunks, outline] = await Promise.all([this.copyChunks(side), this.ask.outline(side).catch(gone)]);
    return chunks && outline && new Plotter(outline, chunks);
  }

  private async copyChunks(side: number): Promise<Chunk[] | undefined> {
    for (const chunks: Chunk[] = []; ; await this.rest()) {
      const instalment = await this.ask.chunks(side, chunks.length).catch(gone);
      if (!instalment) return undefined;
      for (const runs of instalment.chunks) chunks.push(new Chunk(runs, chunks.at(-1)));
      if (instalment.last) return chunks;
      warmUp(chunks[chunks.length - 1]);
    }
  }

  private async copyDifferences(): Promise<Differences | undefined> {
    for (const differences = new Differences(); ; await this.rest()) {
      const lengths = await this.ask.stretches(differences.stretches).catch(gone);
      if (!lengths) return undefined;
      if (lengths.length === 0) return differences;
      differences.append(lengths);
    }
  }

  private async rest(): Promise<void> {
    while (performance.now() < this.restUntil) await sleep(this.restUntil - performance.now());
  }
}

/** Plots a chunk at each level of detail, since those loops are several times slower until they have been compiled. */
function warmUp(chunk: Chunk): void {
  const plotter = new Plotter(outlineOf({ length: chunk.end, height: chunk.height, placements: [] }), [chunk]);
  // A zoomed window's ends are fractions, which code compiled for whole numbers could not take.
  const time = [chunk.start + 0.5, chunk.end - 0.5] as const;
  for (const width of [8, 64, 256]) plotSides([plotter], { time, width, height: 16 });
}
