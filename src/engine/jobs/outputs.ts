/** The files that a job writes. All are checked, and their drafts made, before any work is done. */
import { extname } from 'node:path';
import { FileError } from '../base/file-error';
import { OutputFile, refuseOverwriting } from '../base/output-file';
import { EXPORT_FORMATS, type ExportFormat } from '../formats/write';
import { TRACE_FORMATS, type TraceFormat } from '../trace/export';
import { isAlgorithmPath } from '../user-code/load';
import type { Host } from './host';
import type { JobOn, Outputs, Subject } from './job';

interface Output<Format> {
  readonly file: OutputFile;
  readonly format: Format;
}

export class JobOutputs implements AsyncDisposable {
  trace?: Output<TraceFormat>;
  export?: Output<ExportFormat>;
  sarif?: Output<'sarif'>;
  known?: Output<'known'>;

  private constructor(private readonly paths: readonly string[]) {}

  static async open(job: JobOn<Subject>, { files, supervisor }: Host): Promise<JobOutputs> {
    const { trace, export: exported, sarif, known }: Outputs = job.outputs ?? {};
    const outputs = new JobOutputs([trace, exported, sarif, known].filter((path) => path !== undefined));
    if (outputs.paths.length === 0) return outputs;
    await outputs.spare(inputsOf(job).map(files.pathOf));
    const open = async <Format>(path: string, format: Format): Promise<Output<Format>> => ({
      format,
      file: await OutputFile.open(path, (draft) => supervisor?.draftBegun(draft)),
    });
    try {
      if (trace !== undefined) outputs.trace = await open(trace, formatOf(trace, TRACE_FORMATS));
      if (exported !== undefined) outputs.export = await open(exported, formatOf(exported, EXPORT_FORMATS));
      if (sarif !== undefined) outputs.sarif = await open(sarif, 'sarif');
      if (known !== undefined) outputs.known = await open(known, 'known');
      return outputs;
    } catch (error) {
      await outputs[Symbol.asyncDispose]();
      throw error;
    }
  }

  /** Refuses to go on if an output would replace one of these files. */
  spare(inputs: readonly string[]): Promise<void> {
    return refuseOverwriting(this.paths, inputs);
  }

  /** Does nothing if the output was not asked for. */
  async save<Format>(
    output: Output<Format> | undefined,
    content: (format: Format) => string | Iterable<Uint8Array>,
  ): Promise<void> {
    output?.file.write(content(output.format));
    await output?.file.commit();
  }

  /** In reverse, since the first may have made the folder of all. */
  async [Symbol.asyncDispose](): Promise<void> {
    for (const output of [this.known, this.sarif, this.export, this.trace]) await output?.file[Symbol.asyncDispose]();
  }
}

/** The code comes first, if it is a file. */
export function inputsOf(job: JobOn<Subject>): string[] {
  const { subject } = job;
  const other = job.kind === 'compare' && job.other.kind !== 'twin' ? [job.other.file] : [];
  if (subject.kind === 'trace') return [subject.file, ...other];
  if (subject.kind === 'program') {
    const isUpdated = job.kind === 'check' && job.outputs?.known !== undefined;
    return [subject.program, subject.input, ...other, ...(subject.known && !isUpdated ? [subject.known] : [])];
  }
  const { algorithm, graph, pairsFile } = subject;
  const code = typeof algorithm === 'string' && isAlgorithmPath(algorithm) ? algorithm : undefined;
  return [
    code,
    graph.kind === 'given' ? undefined : graph.file,
    graph.kind === 'file' ? graph.vertices : undefined,
    pairsFile,
    ...other,
  ].filter((file) => file !== undefined);
}

function formatOf<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((each) => extname(path).toLowerCase() === `.${each}`);
  if (!format) throw new FileError(path, `the name must end in ${formats.map((each) => `.${each}`).join(', ')}`);
  return format;
}
