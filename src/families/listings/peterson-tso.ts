import { program } from "../../languages/program/program";

export default program("peterson-tso", ({ threads, atomic, until, invariant, at }, n, { faulty }) => {
  const TURN = 2;
  const DEPTH = 3;
  // The two flags, and the turn.
  const memory = [0, 0, 0];
  const buffers = Array.from({ length: n }, () => ({
    size: 0,
    address: Array(DEPTH).fill(0),
    value: Array(DEPTH).fill(0),
  }));

  threads("p", n, (me) => {
    const buffer = buffers[me];
    const other = 1 - me;

    const store = (address: number, value: number): void =>
      atomic(() => {
        until(() => buffer.size < DEPTH);
        buffer.address[buffer.size] = address;
        buffer.value[buffer.size++] = value;
      });

    // A thread sees its own latest write, even one that is still in its buffer.
    const load = (address: number): number =>
      atomic(() => {
        for (let k = DEPTH - 1; k >= 0; k--)
          if (k < buffer.size && buffer.address[k] === address) return buffer.value[k];
        return memory[address];
      });

    while (true) {
      store(me, 1);
      store(TURN, other);
      if (!faulty) fence: until(() => buffer.size === 0);
      while (load(other) === 1 && load(TURN) === other);
      critical: store(me, 0);
    }
  });

  threads("flush", n, (me) => {
    const { address, value } = buffers[me];
    while (true) {
      atomic(() => {
        until(() => buffers[me].size > 0);
        memory[address[0]] = value[0];
        for (const column of [address, value])
          for (let k = 0; k < DEPTH; k++) column[k] = k + 1 < DEPTH ? column[k + 1] : 0;
        buffers[me].size--;
      });
    }
  });

  invariant("mutex", () => at("critical") <= 1);
});
