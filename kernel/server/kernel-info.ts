import { VERSION } from "../../src/support/version";
import { PROTOCOL_VERSION, type Content } from "../wire";

export const LANGUAGE_INFO = {
  name: "typescript",
  version: "5.9",
  mimetype: "text/typescript",
  file_extension: ".ts",
  pygments_lexer: "typescript",
  // Of an object, JupyterLab takes `name` for the language and the classic notebook for CodeMirror's mode, "javascript".
  codemirror_mode: "typescript",
};

export function kernelInfo(): Content {
  return {
    status: "ok",
    protocol_version: PROTOCOL_VERSION,
    implementation: "tmmc",
    implementation_version: VERSION,
    language_info: LANGUAGE_INFO,
    banner: `tmmc ${VERSION}, on tslab`,
    help_links: [],
  };
}
