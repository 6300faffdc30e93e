import { quote, refuse } from "../errors.ts";
import type { Text } from "../text.ts";

export interface Token {
  readonly kind: "number" | "relation" | "sign" | "name" | "symbol" | "end";
  readonly text: string;
  readonly line: number;
  readonly startsLine: boolean;
}

/** A name may hold an index in brackets, as in x[1,2]; any other bracket belongs to a quadratic term. */
const TOKEN =
  /\s*(?:((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?![.\d]))|(<=?|=[<>=]?|>=?|[≤≥])|([+−]|-(?!>))|(subject\s+to\b|such\s+that\b|semi-continuous\b|lazy\s+constraints\b|user\s+cuts\b|general\s+constraints\b|[^\s\d.+\-−<>=≤≥:*^/[\]](?:[^\s+\-−<>=≤≥:*^[\]]|\[[^\s[\]]{0,255}\]){0,1024})|(->|\S))/iy;
const KINDS = ["number", "relation", "sign", "name", "symbol"] as const;

function* tokensOf(source: Text): Generator<Token, undefined> {
  let line = 0;
  let inComment = false;
  for (const raw of source.lines()) {
    line++;
    let text: string = inComment ? `\\*${raw}` : raw;
    inComment = false;
    if (text.includes("\\")) {
      // A backslash comments out the rest of its line, and \* … *\ a block.
      text = text.replace(/\\\*.*?(\*\\|$)|\\.*/g, (_, closer) => {
        inComment = closer === "";
        return " ";
      });
    }
    text = text.trimEnd();
    for (let at = 0; at < text.length; ) {
      TOKEN.lastIndex = at;
      const match = TOKEN.exec(text) ?? [];
      let group = 1;
      while (group < KINDS.length && match[group] === undefined) group++;
      const startsLine = at === 0;
      at = TOKEN.lastIndex;
      yield { kind: KINDS[group - 1], text: match[group], line, startsLine };
    }
  }
}

/** The tokens of an LP file, with a look ahead. */
export class Tokens {
  private readonly source: Generator<Token, undefined>;
  private readonly ahead: Token[] = [];

  constructor(text: Text) {
    this.source = tokensOf(text);
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) {
      this.ahead.push(this.source.next().value ?? { kind: "end", text: "", line: 0, startsLine: true });
    }
    return this.ahead[distance];
  }

  next(): Token {
    const token = this.peek();
    this.ahead.shift();
    if (token.kind === "end") refuse("The file ends without End, so it may be cut short.");
    return token;
  }

  take(kind: Token["kind"], what: string): Token {
    return this.peek().kind === kind ? this.next() : this.unexpected(what);
  }

  unexpected(what: string): never {
    const { line, text } = this.next();
    refuse(`Line ${line}: expected ${what}, found ${quote(text)}.`);
  }
}
