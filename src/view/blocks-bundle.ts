import type { MimeBundle } from "../run/host";
import type { Block } from "./blocks";
import { blocksToHtml } from "./blocks-html";
import { blocksToText } from "./blocks-text";

export function blocksBundle(blocks: readonly Block[]): MimeBundle & { readonly "text/html": string } {
  return { "text/plain": blocksToText(blocks), "text/html": blocksToHtml(blocks) };
}
