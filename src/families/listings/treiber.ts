import { program } from "../../languages/program/program";

type Node = number | null;

export default program("treiber", ({ threads, atomic, invariant }, n, { faulty, nodes = n }) => {
  let top: Node = 0;
  const next: Node[] = Array.from({ length: nodes }, (_, node) => (node + 1 < nodes ? node + 1 : null));
  // Load-linked and store-conditional: a write to top breaks every thread's link. Compare-and-swap has no links.
  const linked = Array(n).fill(false);
  // For the invariant alone.
  const popped = Array(nodes).fill(false);

  threads("p", n, (me) => {
    const readTop = (): Node => atomic(() => ((linked[me] = !faulty), top));

    const replaceTop = (old: Node, fresh: Node, node: number, isPop: boolean): boolean =>
      atomic(() => {
        if (faulty ? top !== old : !linked[me]) return false;
        top = fresh;
        linked.fill(false);
        popped[node] = isPop;
        return true;
      });

    function pop(): Node {
      while (true) {
        const old = readTop();
        if (old === null || replaceTop(old, next[old], old, true)) return old;
      }
    }

    function push(node: number): void {
      while (true) {
        const old = readTop();
        next[node] = old;
        if (replaceTop(old, node, node, false)) return;
      }
    }

    while (true) {
      const first = pop();
      const second = pop();
      if (first !== null) push(first);
      if (second !== null) push(second);
    }
  });

  invariant("top is in the stack", () => top === null || !popped[top]);
});
