import { DEFAULT_MEMORY_MB, limitReached, type Limits } from "../../support/limits";

const FIRST_CAPACITY = 1 << 12;

/** The states seen so far, numbered in the order of their arrival, each with the number of the state it came from. */
export class StateStore {
  size = 0;
  /** For each state, its words and then its parent. */
  private records = new Int32Array(0);
  /** Pairs of a hash and a state's number plus one, with linear probing. */
  private slots = new Int32Array(0);
  private hashes = new Int32Array(0);
  private capacity = 0;
  /** Keeps the loads that warm the cache from being optimised away. */
  touched = 0;

  constructor(
    private readonly words: number,
    private readonly limits: Limits,
  ) {}

  parentOf(state: number): number {
    return this.records[state * (this.words + 1) + this.words];
  }

  copy(state: number, into: Int32Array): void {
    const { records, words } = this;
    for (let k = 0, from = state * (words + 1); k < words; k++) into[k] = records[from + k];
  }

  /** Adds those of a batch that are new. Fetching all their slots first lets the trips to main memory overlap. */
  add(batch: Int32Array, end: number): void {
    const { words } = this;
    const count = end / (words + 2);
    while (this.size + count > this.capacity) this.grow();
    if (this.hashes.length < count) this.hashes = new Int32Array(count);
    const { records, slots, hashes } = this;
    const mask = slots.length - 2;
    for (let n = 0, at = 0; at < end; n++, at += words + 2) {
      let hash = 0;
      for (let k = 0; k < words; k++) {
        hash = Math.imul(hash ^ batch[at + k], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      hash = Math.imul(hash, 0x85ebca6b);
      hashes[n] = hash ^ (hash >>> 13);
    }
    let touched = 0;
    for (let n = 0; n < count; n++) touched ^= slots[hashes[n] & mask];
    this.touched = touched;

    let size = this.size;
    for (let n = 0, at = 0; at < end; n++, at += words + 2) {
      const hash = hashes[n];
      for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
        const entry = slots[slot + 1];
        if (entry === 0) {
          for (let k = 0, to = size * (words + 1); k <= words; k++) records[to + k] = batch[at + k];
          slots[slot] = hash;
          slots[slot + 1] = ++size;
          break;
        }
        if (slots[slot] !== hash) continue;
        let k = 0;
        for (const from = (entry - 1) * (words + 1); k < words && records[from + k] === batch[at + k];) k++;
        if (k === words) break;
      }
    }
    this.size = size;
  }

  private grow(): void {
    const pairs = Math.max(
      this.slots.length,
      Math.min(FIRST_CAPACITY, 2 ** Math.ceil(Math.log2(2 ** 20 / this.words))),
      4,
    );
    const capacity = pairs * 0.75;
    const length = capacity * (this.words + 1);
    // The old records are held while they are copied.
    const megabytes = (4 * (2 * pairs + length + this.records.length)) / 2 ** 20;
    if (megabytes > (this.limits.memoryMb ?? DEFAULT_MEMORY_MB) || Math.max(length, 2 * pairs) >= 2 ** 31) {
      throw limitReached("memory", this.limits, `${this.size.toLocaleString("en-US")} states`);
    }
    const [old, slots] = [this.slots, new Int32Array(2 * pairs)];
    const mask = slots.length - 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let slot = old[at] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[at];
      slots[slot + 1] = old[at + 1];
    }
    const records = new Int32Array(length);
    records.set(this.records);
    [this.slots, this.records, this.capacity] = [slots, records, capacity];
  }
}
