// Colours a line of Céu, of a dump, of C or of WebAssembly text.
import { html } from "./dom.js";

/** @typedef {"ceu" | "c" | "wat" | "plain"} Syntax */

/** @param {string} list */
const anyWord = (list) => `\\b(?:${list.trim().split(/\s+/).join("|")})\\b`;

/** Tries the kinds of token in order. @param {Record<string, string>} kinds */
const tokenPattern = (kinds) => new RegExp(Object.entries(kinds).map(([kind, text]) => `(?<${kind}>${text})`).join("|"), "g");

const commonTokens = {
  comment: String.raw`//.*|/\*.*?(?:\*/|$)`,
  string: String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'`,
  number: String.raw`\b\d[\w.]*`,
  type: anyWord("bool byte char double float int integer long none r32 r64 real short [su](?:8|16|32|64) ssize uint unsigned usize void"),
};

const tokenPatterns = {
  ceu: tokenPattern({
    ...commonTokens,
    keyword: anyWord(`abort active and as async at atomic await break call case catch claim code continue data deterministic do
      dynamic else emit end escape event every false finalize for fork FOREVER freeze function halt if in input instance is isr
      jump kill leave lock loop lua native NEVER new not null off on or outer output par passing pause place pool pre record
      resume return sizeof spawn start static stop sweep switch thaw then thread throw throws tight trail trap true union until
      val var vector wait watching when with yield`),
    event: String.raw`\b[A-Z][A-Z0-9_]*\b`,
  }),
  c: tokenPattern({
    ...commonTokens,
    keyword: `^\\s*#\\s*\\w+|${anyWord(`break case const continue default do else enum extern for goto if inline return sizeof
      static struct switch typedef union volatile while`)}`,
    event: String.raw`\b[A-Z][A-Z0-9_]+\b`,
  }),
  wat: tokenPattern({
    comment: String.raw`;;.*|\(;.*?;\)`,
    string: commonTokens.string,
    event: String.raw`\$[\w.']+`,
    keyword: String.raw`(?<=\()[a-z][\w.]*`,
    type: anyWord("[if]32 [if]64"),
    number: String.raw`-?\b\d[\w.]*`,
  }),
};

/** @param {string} line @param {Syntax} syntax @param {boolean} inComment Whether a comment is open where the line starts. */
export function highlight(line, syntax, inComment) {
  if (syntax === "plain") return [line];
  const text = inComment ? `/*${line}` : line;
  /** @type {(Node | string)[]} */
  const parts = [];
  let done = inComment ? 2 : 0;
  for (const token of text.matchAll(tokenPatterns[syntax])) {
    const [kind] = Object.entries(token.groups ?? {}).find(([, found]) => found) ?? [];
    const [from, to] = [Math.max(token.index, done), token.index + token[0].length];
    parts.push(text.slice(done, from), html("span", { class: kind }, text.slice(from, to)));
    done = to;
  }
  return [...parts, text.slice(done)];
}

/** Whether a comment is open where the line ends. @param {string} line @param {boolean} inComment */
export function endsInComment(line, inComment) {
  if (!inComment && !line.includes("/*")) return false;
  const last = [...(inComment ? `/*${line}` : line).matchAll(tokenPatterns.c)].at(-1)?.[0] ?? "";
  return last.startsWith("/*") && !last.slice(2).endsWith("*/");
}
