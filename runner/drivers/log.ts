/** Characters kept at each end. */
const KEPT = 2000;

/** What a process has written. If it is long, only its ends are kept: an error often precedes a long backtrace. */
export class Log {
  private head = "";
  private tail = "";
  private isCut = false;

  add(text: string): void {
    const room = KEPT - this.head.length;
    this.head += text.slice(0, room);
    const rest = this.tail + text.slice(room);
    this.isCut ||= rest.length > KEPT;
    this.tail = rest.slice(-KEPT);
  }

  get text(): string {
    return `${this.head}${this.isCut ? "\n…\n" : ""}${this.tail}`.replace(/^\s*\n/, "").trimEnd();
  }
}
