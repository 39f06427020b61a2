/** Where something stands in a source file. It serves messages only and is no part of a model's hash. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The source line, or a window of it when it is long. */
  readonly text: string;
  /** The column at which `text` starts, when that is not 1. */
  readonly textColumn?: number;
}
