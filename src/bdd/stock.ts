// The first touch of new memory can take longer than a small check, and does so on some runs only. So an idle worker
// makes the small tables that its last run needed, and the next run finds them ready.
import { append } from "../support/collections";

const MOST_WORDS = 2 ** 18;
const MOST_TABLES = 24;

const asked: number[] = [];
const ready = new Map<number, Int32Array<ArrayBuffer>[]>();

/** A new table of zeros. */
export function zeros(words: number): Int32Array<ArrayBuffer> {
  if (words <= MOST_WORDS && asked.length < MOST_TABLES) asked.push(words);
  return ready.get(words)?.pop() ?? new Int32Array(words);
}

export function restock(): void {
  ready.clear();
  for (const words of asked.splice(0)) append(ready, words, new Int32Array(words).fill(0));
}
