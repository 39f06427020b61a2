import type { Source } from "./source";

/** Besides ASCII: what word processors and input methods put for a space, and the end-of-file mark of DOS. */
const ODD_SPACES = new Set([0xa0, 0x3000, 0xfeff, 0x1a]);
const [TAB, CARRIAGE_RETURN, SPACE, HYPHEN, SLASH] = [9, 13, 32, 45, 47];

/** The offset of the next token, past spaces and comments. As a grammar rule this would be most of the parser's work. */
export function skipSpace(source: Source, at: number): number {
  const { text } = source;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === SPACE || (code >= TAB && code <= CARRIAGE_RETURN)) at++;
    else if (code === HYPHEN && text.startsWith("--", at)) at = text.indexOf("\n", at) + 1 || text.length;
    else if (code === SLASH && text.startsWith("/--", at)) {
      const end = text.indexOf("--/", at + 3);
      if (end < 0) throw source.error(at, 'this comment is never closed by "--/"');
      at = end + 3;
    } else if ((code < SPACE || code > 127) && ODD_SPACES.has(code)) at++;
    else break;
  }
  return at;
}
