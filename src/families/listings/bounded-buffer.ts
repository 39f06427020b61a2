import { program } from "../../languages/program/program";

export default program("bounded-buffer", (tools, n, { faulty, capacity = 2 }) => {
  const { threads, atomic, until, assert, deadlockFree } = tools;
  let count = 0;
  let locked = false;
  // A condition variable is the set of threads that wait on it.
  const notFull: boolean[] = Array(n).fill(false);
  const notEmpty: boolean[] = Array(n).fill(false);

  function lock(): void {
    atomic(() => {
      until(() => !locked);
      locked = true;
    });
  }

  function wait(condition: boolean[], me: number): void {
    atomic(() => {
      condition[me] = true;
      locked = false;
    });
    until(() => !condition[me]);
    lock();
  }

  function waitWhile(isBlocked: () => boolean, condition: boolean[], me: number): void {
    if (!faulty) while (isBlocked()) wait(condition, me);
    else if (isBlocked()) wait(condition, me);
  }

  const signalAll = (condition: boolean[]): unknown => atomic(() => condition.fill(false));

  threads("producer", n, (me) => {
    while (true) {
      lock();
      waitWhile(() => count === capacity, notFull, me);
      const before = count;
      assert(before < capacity, "the buffer overflows");
      count = before + 1;
      signalAll(notEmpty);
      locked = false;
    }
  });

  threads("consumer", n, (me) => {
    while (true) {
      lock();
      waitWhile(() => count === 0, notEmpty, me);
      const before = count;
      assert(before > 0, "the buffer is empty");
      count = before - 1;
      signalAll(notFull);
      locked = false;
    }
  });

  deadlockFree();
});
