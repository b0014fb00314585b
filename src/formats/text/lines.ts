/** The text that is being printed: a field to a line, or all on one. */
export class Lines {
  private readonly lines: string[] = [];
  private readonly singleLine: boolean;
  private indent = "";

  constructor(singleLine: boolean) {
    this.singleLine = singleLine;
  }

  scalar(name: string | number, literal: string): void {
    this.lines.push(`${this.indent}${name}: ${literal}`);
  }

  open(name: string | number): void {
    this.lines.push(`${this.indent}${name} {`);
    if (!this.singleLine) this.indent += "  ";
  }

  close(): void {
    this.indent = this.indent.slice(2);
    this.lines.push(`${this.indent}}`);
  }

  toString(): string {
    return this.singleLine || this.lines.length === 0 ? this.lines.join(" ") : `${this.lines.join("\n")}\n`;
  }
}
