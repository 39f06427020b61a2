/** What a file may ask for. Anything beyond is refused with a located error. */
export const LIMITS = {
  /** Bytes of a file, or characters of a text. */
  size: 32 * 2 ** 20,
  /** Operands, operators and opening parentheses as written, with four for each semicolon and section. */
  tokens: 12_000_000,
  /** Brackets and `case`s inside one another. A run of opening parentheses counts once. */
  nesting: 1000,
  /** Operators and conditions in one temporal formula, and how deep they stand inside one another. */
  formula: 1_000_000,
  formulaDepth: 250,
  /** Instances and ISAs inside one another. */
  hierarchy: 200,
  /** Variables and module instances. */
  declarations: 500_000,
  /** State and input bits in all. */
  bits: 1_000_000,
  /** Operators, operands and assignments once every module is instantiated and every process has its step. */
  terms: 20_000_000,
  /** Distinct subexpressions. */
  nodes: 4_000_000,
} as const;

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
