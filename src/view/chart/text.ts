// The size of text, near enough for layout, without a font to measure.

/** Helvetica's widths in ems, rounded up. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijlI.,:;'!|ft /[\]]/, 0.29],
  [/[r()\-"*⁰¹²³⁴-⁹⁻]/, 0.38],
  [/[mMW%@…]/, 0.95],
  [/[A-Zw&]/, 0.73],
  [/[\x20-\u052f]/, 0.58],
];

export function textWidth(text: string, size: number, bold = false): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([characters]) => characters.test(character))?.[1] ?? 1;
  return ems * size * (bold ? 1.1 : 1);
}

/** Leaves out the middle of a text that is too wide, since names tend to differ at their ends. */
export function fitText(text: string, pixels: number, size: number, bold = false): string {
  const characters = [...text];
  let fitted = text;
  for (let kept = Math.min(characters.length >> 1, Math.ceil(pixels / 3)); kept > 0; kept--) {
    if (textWidth(fitted, size, bold) <= pixels) break;
    fitted = `${characters.slice(0, kept).join("")}…${characters.slice(-kept).join("")}`;
  }
  return fitted;
}

export function wrapText(text: string, pixels: number, size: number, bold = false): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size, bold) <= pixels) lines[lines.length - 1] = longer;
    else lines.push(fitText(word, pixels, size, bold));
  }
  return lines;
}

/** Sets the exponent of a power of ten in ordinary characters, which every font has, inside the markup given. */
export function raiseExponent(text: string, open: string, close: string): string {
  return text.replace(/(?<=10)[⁰¹²³⁴-⁹⁻]+$/, (raised) => open + raised.normalize("NFKC") + close);
}
