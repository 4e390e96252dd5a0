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
    if (lines.length > 0 && this.length > 0) lines[0] = this.rest() + lines[0];
    if (tail !== "") this.pieces.push(tail);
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
