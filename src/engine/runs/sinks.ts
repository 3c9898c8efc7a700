/** Where a result goes as its rows pass, so that nobody need hold all of it. */

/** Takes text in order. The run waits for the promise before it fetches more. */
export type TextSink = (text: string) => Promise<void> | void;

const CHUNK_LENGTH = 2 ** 16;
/** One call of `JSON.stringify` on many values is several times as fast as a call on each. */
const BATCH = 256;

/** Gathers small texts into chunks. */
export class TextOutput {
  private text = '';
  private sent: Promise<void> | void = undefined;

  constructor(private readonly sink: TextSink) {}

  write(text: string): void {
    if ((this.text += text).length >= CHUNK_LENGTH) this.send();
  }

  send(): void {
    this.sent = this.sink(this.text);
    this.text = '';
  }

  async pause(): Promise<void> {
    await this.sent;
  }
}

/** Takes a JSON value piece by piece. A piece has a key if it goes into an object. */
export interface JsonSink {
  open(bracket: '{' | '[', key?: string): void;
  add(value: unknown, key?: string): void;
  close(): void;
  pause(): Promise<void>;
}

/** Makes one line of text. */
export class JsonText implements JsonSink {
  private readonly out: TextOutput;
  private readonly closers: string[] = [];
  private batch: unknown[] = [];
  private isFirst = true;

  constructor(sink: TextSink) {
    this.out = new TextOutput(sink);
  }

  open(bracket: '{' | '[', key?: string): void {
    this.flush();
    this.piece(bracket, key);
    this.closers.push(bracket === '{' ? '}' : ']');
    this.isFirst = true;
  }

  add(value: unknown, key?: string): void {
    if (key !== undefined) this.piece(JSON.stringify(value), key);
    else if (this.batch.push(value) >= BATCH) this.flush();
  }

  close(): void {
    this.flush();
    this.out.write(`${this.closers.pop()}${this.closers.length === 0 ? '\n' : ''}`);
    this.isFirst = false;
    if (this.closers.length === 0) this.out.send();
  }

  pause(): Promise<void> {
    return this.out.pause();
  }

  private flush(): void {
    if (this.batch.length > 0) this.piece(JSON.stringify(this.batch).slice(1, -1));
    this.batch = [];
  }

  private piece(text: string, key?: string): void {
    this.out.write(`${this.isFirst ? '' : ','}${key === undefined ? '' : `${JSON.stringify(key)}:`}${text}`);
    this.isFirst = false;
  }
}

/** Makes the value itself, in which NaN and the infinities survive. */
export class JsonTree implements JsonSink {
  readonly value: Record<string, unknown> = {};
  private readonly path: (unknown[] | Record<string, unknown>)[] = [];

  open(bracket: '{' | '[', key?: string): void {
    const opened = this.path.length === 0 ? this.value : bracket === '{' ? {} : [];
    this.add(opened, key);
    this.path.push(opened);
  }

  add(value: unknown, key = ''): void {
    const within = this.path.at(-1);
    if (Array.isArray(within)) within.push(value);
    else if (within) within[key] = value;
  }

  close(): void {
    this.path.pop();
  }

  async pause(): Promise<void> {}
}
