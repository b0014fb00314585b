// Which declaration a comment belongs to, by the rules that descriptor.proto gives under SourceCodeInfo.

/** The comments between two tokens. One that is missing is "". */
interface Gap {
  /** Of the token before. */
  trailing: string;
  readonly detached: string[];
  /** Of the token after. */
  leading: string;
}

/** A block comment, or line comments on adjacent lines. Lines are counted from that of the token before. */
interface Comment {
  text: string;
  readonly isBlock: boolean;
  readonly firstLine: number;
  lastLine: number;
}

const PIECE = /\/\/([^\n]*\n?)|\/\*([\s\S]*?)\*\/|\n/g;

/** `blanks` is all that stands between two tokens. `isFirst` says that there is no token before. */
export function commentsIn(blanks: string, isFirst: boolean, nextToken: string): Gap {
  const gap: Gap = { trailing: "", detached: [], leading: "" };
  if (!blanks.includes("/")) return gap;
  const [comments, nextLine] = split(blanks.replaceAll("\r\n", "\n"), isFirst);
  const first = comments[0];
  const last = comments[comments.length - 1];
  const touchesBoth = !isFirst && comments.length === 1 && first.firstLine === 0 && first.lastLine === nextLine;
  if (!touchesBoth || nextToken === "") {
    const beginsDeclaration = nextToken !== "" && nextToken !== "}";
    if (beginsDeclaration && last.lastLine >= nextLine - 1 && (isFirst || last.firstLine > 0 || last !== first)) {
      gap.leading = last.text;
      comments.pop();
    }
    if (!isFirst && first.firstLine <= 1) gap.trailing = comments.shift()?.text ?? "";
  }
  for (const { text } of comments) gap.detached.push(text);
  return gap;
}

/** The comments, and the line on which `blanks` ends. */
function split(blanks: string, isFirst: boolean): [Comment[], number] {
  const comments: Comment[] = [];
  let line = 0;
  for (const [piece, lineText, blockText] of blanks.matchAll(PIECE)) {
    const previous = comments.at(-1);
    if (blockText !== undefined) {
      const firstLine = line;
      line += blockText.split("\n").length - 1;
      comments.push({ text: blockText.replace(/\n[ \t\r\v\f]*\*?/g, "\n"), isBlock: true, firstLine, lastLine: line });
      continue;
    }
    if (lineText !== undefined) {
      const canGrow =
        previous !== undefined && !previous.isBlock && (isFirst || previous !== comments[0] || previous.firstLine > 0);
      if (canGrow && previous.lastLine === line - 1) {
        previous.text += lineText;
        previous.lastLine = line;
      } else {
        comments.push({ text: lineText, isBlock: false, firstLine: line, lastLine: line });
      }
    }
    if (piece.endsWith("\n")) line++;
  }
  return [comments, line];
}
