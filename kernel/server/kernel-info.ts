import { VERSION } from "../../src/support/version";
import { PROTOCOL_VERSION, type Content } from "../wire";

export const LANGUAGE_INFO = {
  name: "typescript",
  version: "5.0",
  mimetype: "text/typescript",
  file_extension: ".ts",
  pygments_lexer: "typescript",
  // JupyterLab reads `mode`; the classic notebook reads the other two.
  codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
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
