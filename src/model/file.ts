import { InputError, ModelError } from "../support/errors";
import { readJson, writeJson } from "../support/json-file";
import type { Model } from "./types";
import { validateModel } from "./validate";

/** Writes a model as JSON. If that fails, a file already at `path` stays as it was. */
export function saveModel(path: string, model: Model): void {
  if (typeof path !== "string" || model?.format !== "tmmc-model") {
    throw new InputError("saveModel takes a path and then a model.");
  }
  writeJson(path, model);
}

/** Reads a model that {@link saveModel} wrote, and checks its structure, types and scopes. */
export function loadModel(path: string): Model {
  const data = readJson(path, "the model");
  try {
    return validateModel(data);
  } catch (error) {
    throw error instanceof ModelError ? new ModelError(`${path}: ${error.reason}`) : error;
  }
}
