// What the kernel takes from tslab: its executor, its `display`, its `@module` cells and its wording of a type.
import "../typescript";
import type { Converter } from "tslab/dist/converter";
import { createExecutor } from "tslab/dist/executor";
import type { Content } from "../wire";

export { printQuickInfo } from "tslab/dist/inspect";
export { getCodeMetadata } from "tslab/dist/metadata";

/** Gives a function that runs a compiled cell, such that SIGINT can break off its first synchronous stretch. */
export function cellExecutor(): (cell: () => Promise<void>) => Promise<unknown> {
  const converter = {
    convert: () => ({ output: "await exports.cell();", hasToplevelAwait: true, diagnostics: [] }),
  } as unknown as Converter;
  // The executor's `error` is where a cell's exception surfaces.
  const error = (thrown: unknown): never => {
    throw thrown;
  };
  const executor = createExecutor(
    process.cwd(),
    { node: converter, browser: converter, close() {} },
    { log() {}, error },
  );
  return (cell) => {
    executor.locals.cell = cell;
    return executor.execute("");
  };
}

/** Leads `tslab.display.html` and its like to the notebook. */
export function onTslabDisplay(show: (type: string, content: Content) => void): void {
  require("tslab/dist/jupyter").lastWriteDisplayData = (content: Content, update: boolean): void =>
    show(update ? "update_display_data" : "display_data", content);
}
