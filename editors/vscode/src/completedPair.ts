// Follows the brackets that a completion has inserted. Knows nothing of VS Code, so it is tested in plain Node.

export interface Change {
  rangeOffset: number;
  rangeLength: number;
  text: string;
}

const COMPLETED = /\w(\(\)|\{\}|\(<>\))$/;
const LITERALS = /"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|`[^`]*`/g;

export class CompletedPair {
  /** Whether the user has typed a closer of their own. */
  isSurplus = false;

  private constructor(
    private start: number,
    /** Where the inserted closer stands. */
    public end: number,
    readonly closer: string,
  ) {}

  static insertedBy({ rangeOffset, text }: Change): CompletedPair | undefined {
    const pair = COMPLETED.exec(text)?.[1];
    if (!pair) return undefined;
    const middle = rangeOffset + text.length - pair.length / 2;
    return new CompletedPair(middle, middle, pair.slice(pair.length / 2));
  }

  /** False once the change has touched the pair itself. `read` gives a part of the text after the change. */
  follow({ rangeOffset, rangeLength, text }: Change, read: (start: number, end: number) => string): boolean {
    const [changeEnd, growth] = [rangeOffset + rangeLength, text.length - rangeLength];
    if (rangeOffset >= this.end + this.closer.length) return true;
    if (changeEnd < this.start) this.start += growth;
    else if (rangeOffset < this.start || changeEnd > this.end) return false;
    const isTypedAtEnd = changeEnd === this.end && text === this.closer.at(-1);
    this.end += growth;
    this.isSurplus ||= isTypedAtEnd && closes(read(this.start, this.end), this.closer);
    return true;
  }
}

/** Whether the text ends with a closer that belongs to nothing in it. */
function closes(text: string, closer: string): boolean {
  const code = text.replace(LITERALS, "");
  const count = (bracket: string) => code.split(bracket).length;
  const isUnmatched = closer === "}" ? count("}") > count("{") : count(")") > count("(");
  return code.endsWith(closer) && isUnmatched && !/["'`]/.test(code);
}
