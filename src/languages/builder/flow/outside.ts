import { types } from "node:util";
import * as operators from "../operators";
import { Scope } from "../scope";
import { Term } from "../term";
import { isAssignedFirst } from "./control";
import { isFunction, Syntax } from "./syntax";
import { Closure, Combinator, Frame, Holder, Made, only, type Spot, type Value, type Values } from "./values";

/** So many members stand for all of an object's, to so many levels. */
const [SAMPLE, DEEPEST] = [16, 3];
const COMBINATORS = new Map<unknown, string>(Object.entries(operators).map(([name, fn]) => [fn, name]));

/** The values that a function finds around it, such as helpers and options. None of the user's code is run for it. */
export class Outside {
  /** Whatever is stored in these outlives the function. */
  readonly stores: Values[] = [];
  private readonly known = new Map<unknown, Value>();
  private functions = 0;
  private depth = 0;

  constructor(
    private readonly mostFunctions: number,
    private readonly readClass: (spot: Spot) => Value,
  ) {}

  variable(syntax: Syntax, name: string): Values {
    const found = syntax.source.lookUp(name);
    const isSetHere =
      found?.value === undefined && isFunction(syntax.root) && isAssignedFirst(name, syntax.root.body, 0, syntax);
    const values = isSetHere ? only() : found ? only(this.adopt(found.value), "given") : only("unknown");
    this.stores.push(values);
    return values;
  }

  adopt(value: unknown): Value {
    if (value === undefined || value === null) return "absent";
    if (typeof value !== "object" && typeof value !== "function") return "plain";
    if (types.isProxy(value)) return "unknown";
    if (value instanceof Scope) return "builder";
    if (!this.known.has(value)) {
      // In case it holds itself.
      this.known.set(value, "unknown");
      this.known.set(value, typeof value === "function" ? this.adoptFunction(value) : this.adoptObject(value));
    }
    return this.known.get(value)!;
  }

  private adoptFunction(fn: object): Value {
    const name = COMBINATORS.get(fn);
    if (name) return new Combinator(name);
    const syntax = ++this.functions <= this.mostFunctions && Syntax.of(fn);
    if (!syntax) return "foreign";
    const spot = { node: syntax.root, frame: new Frame(syntax) };
    return isFunction(spot.node) ? new Closure(spot.node, spot.frame) : this.readClass(spot);
  }

  private adoptObject(object: object): Value {
    if (object instanceof Term) return Object.assign(new Made(false), { isConstant: !object.origin });
    const isList = Array.isArray(object) || object instanceof Set;
    const kind =
      object instanceof Map ? "map" : !isList ? "record" : Object.hasOwn(object, "at") ? "variables" : "list";
    const read = (key: string): Values => {
      holder.keys.add(key);
      return only(this.member(object, key), "given");
    };
    const holder: Holder = new Holder(kind, undefined, kind === "record" ? read : undefined);
    for (const member of this.depth < DEEPEST ? sampleOf(object) : []) {
      this.depth++;
      // A function's source is read only when it is asked for by name.
      holder.rest.add(typeof member === "function" ? "unknown" : this.adopt(member));
      this.depth--;
    }
    if (this.depth === DEEPEST) holder.rest.add("unknown");
    this.stores.push(only(holder));
    return holder;
  }

  private member(object: object, key: string): Value {
    for (let owner = object; owner; owner = Object.getPrototypeOf(owner)) {
      const property = Object.getOwnPropertyDescriptor(owner, key);
      // A module passes on what it imports through getters.
      if (property) return property.get && !("__esModule" in object) ? "unknown" : this.adopt(Reflect.get(object, key));
    }
    return "absent";
  }
}

function sampleOf(object: object): unknown[] {
  const isCollection = Array.isArray(object) || object instanceof Set || object instanceof Map;
  if (ArrayBuffer.isView(object)) return [0];
  const sample: unknown[] = [];
  for (const item of isCollection ? object.values() : Object.keys(object)) {
    if (sample.push(isCollection ? item : Object.getOwnPropertyDescriptor(object, item)?.value) === SAMPLE) break;
  }
  return sample;
}
