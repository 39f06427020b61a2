import { types } from "node:util";
import { remembered } from "../../../support/remembered";
import { Formulation } from "../formulation";
import * as operators from "../operators";
import { Scope } from "../scope";
import { isFunction, parse } from "./syntax";
import { Closure, Combinator, Holder, Made, only, type Value } from "./values";

/** Helpers may lead far, as into a large package. */
const MOST_FUNCTIONS = 40;
const COMBINATORS = new Map<unknown, Value>(Object.entries(operators).map(([name, fn]) => [fn, new Combinator(name)]));

/** The values that a function finds around it, such as helpers and options. None of the user's code is run for it. */
export class Outside {
  private readonly known = new Map<unknown, Value>(COMBINATORS);
  private functions = 0;

  adopt(value: unknown): Value {
    if (value === undefined || value === null) return "absent";
    if (typeof value !== "object" && typeof value !== "function") return "plain";
    if (types.isProxy(value)) return "unknown";
    return remembered(this.known, value, () => {
      if (typeof value !== "function") return this.adoptObject(value);
      const node = ++this.functions <= MOST_FUNCTIONS && parse(value);
      return node && isFunction(node) ? new Closure(node) : "unknown";
    });
  }

  private adoptObject(object: object): Value {
    if (object instanceof Scope) return "builder";
    if (object instanceof Formulation) return new Made(object.origin ? "variable" : "constant");
    if (!Array.isArray(object)) return new Holder("record", (key) => only(this.member(object, key), "given"));
    const list = new Holder(Object.hasOwn(object, "at") ? "variables" : "list");
    list.rest.add(list.kind === "variables" ? new Made("variable") : "unknown");
    return list;
  }

  private member(object: object, key: string): Value {
    const property = Object.getOwnPropertyDescriptor(object, key);
    // A module passes on what it imports through getters.
    return !property || (property.get && !("__esModule" in object)) ? "unknown" : this.adopt(Reflect.get(object, key));
  }
}
