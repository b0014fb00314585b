/** The text that is being printed: a field to a line, or all on one. */
export class Lines {
  private readonly lines: string[] = [];
  private readonly singleLine: boolean;
  private readonly step: string;
  private indent = "";

  constructor(singleLine: boolean, step: string) {
    this.step = singleLine ? "" : step;
    this.singleLine = singleLine;
  }

  scalar(name: string | number, literal: string): void {
    this.lines.push(`${this.indent}${name}: ${literal}`);
  }

  open(name: string | number): void {
    this.lines.push(`${this.indent}${name} {`);
    this.indent += this.step;
  }

  close(): void {
    this.indent = this.indent.slice(this.step.length);
    this.lines.push(`${this.indent}}`);
  }

  toString(): string {
    return this.singleLine || this.lines.length === 0 ? this.lines.join(" ") : `${this.lines.join("\n")}\n`;
  }
}
