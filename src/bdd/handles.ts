import { InputError } from "../support/errors";
import type { Edge } from "./edge";
import type { Manager } from "./manager";

/** An edge that stays held for as long as this object can be reached. */
export interface Handle {
  edge: Edge | undefined;
}

/** Lends a manager's edges to code that knows nothing of its stack. */
export class Handles {
  private readonly registry: FinalizationRegistry<Edge>;
  private busy = false;

  constructor(readonly manager: Manager) {
    this.registry = new FinalizationRegistry((edge) => manager.drop(edge));
  }

  /** Runs operations, and lets go of every edge that was not given a handle. */
  use<T>(body: (manager: Manager) => T): T {
    // An interrupt ends a script without running `finally`, perhaps halfway through rebuilding a table.
    if (this.busy)
      throw new InputError("these diagrams were interrupted in the middle of an operation; make them again");
    this.busy = true;
    try {
      return this.manager.briefly(() => body(this.manager));
    } finally {
      this.busy = false;
    }
  }

  handle(edge: Edge): Handle {
    const handle = { edge: this.manager.keep(edge) };
    this.registry.register(handle, edge, handle);
    return handle;
  }

  edgeOf({ edge }: Handle): Edge {
    if (edge === undefined) throw new InputError("this Bdd was disposed of");
    return edge;
  }

  dispose(handle: Handle): void {
    if (handle.edge === undefined) return;
    this.registry.unregister(handle);
    this.manager.drop(handle.edge);
    handle.edge = undefined;
  }
}
