/** Cuts a stream of text into lines, and notices one that never ends. */
export class LineSplitter {
  private pieces: string[] = [];
  private length = 0;

  constructor(private readonly limit: number) {}

  /** Whether the unfinished line is past the limit. */
  get overflowing(): boolean {
    return this.length > this.limit;
  }

  /** The lines that `chunk` completes. */
  push(chunk: string): string[] {
    const lines = chunk.split("\n");
    const tail = lines.pop() ?? "";
    if (lines.length > 0) lines[0] = this.rest() + lines[0];
    this.pieces.push(tail);
    this.length += tail.length;
    return lines;
  }

  /** Takes the unfinished line. */
  rest(): string {
    const line = this.pieces.join("");
    this.pieces = [];
    this.length = 0;
    return line;
  }
}

const NEWLINE = "\n".charCodeAt(0);

/** As `LineSplitter`, for a stream of bytes. Each line keeps its newline. */
export class ByteLineSplitter {
  private pieces: Buffer[] = [];
  private length = 0;

  constructor(private readonly limit: number) {}

  get overflowing(): boolean {
    return this.length > this.limit;
  }

  push(chunk: Buffer): Buffer[] {
    const lines: Buffer[] = [];
    let start = 0;
    while (start < chunk.length) {
      const end = chunk.indexOf(NEWLINE, start) + 1 || chunk.length;
      const piece = start === 0 && end === chunk.length ? chunk : chunk.subarray(start, end);
      if (chunk[end - 1] === NEWLINE) lines.push(this.completed(piece));
      else {
        this.pieces.push(piece);
        this.length += piece.length;
      }
      start = end;
    }
    return lines;
  }

  private completed(last: Buffer): Buffer {
    if (this.length === 0) return last;
    const line = Buffer.concat([...this.pieces, last]);
    this.pieces = [];
    this.length = 0;
    return line;
  }
}
