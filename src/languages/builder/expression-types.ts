/** What can be asked of an expression of any type. `V` is the type of its values and `E` the expression's own. */
export interface Comparable<V, E> {
  /** Holds when the two are equal. Write this for `===`. */
  eq(other: V | E): BoolExpr;
  /** Holds when the two differ. Write this for `!==`. */
  ne(other: V | E): BoolExpr;
  /** Holds when this equals one of the values: `pc.in("critical", "release")`. */
  in(...values: Many<V | E | Choice<V>>): BoolExpr;
  /** The expression as text, such as `p1.l = 1 & x`. */
  toString(): string;
}

/**
 * A condition on the state of a system. It is a formula, not a JavaScript boolean: `&&`, `||`, `!`, `?:` and `if`
 * cannot look inside it, so use its methods and {@link ifThenElse}.
 */
export interface BoolExpr extends Comparable<boolean, BoolExpr> {
  readonly kind: "bool";
  /** Holds when this and all the others do. Write this for `&&`. */
  and(...others: Many<BoolExpr>): BoolExpr;
  /** Holds when this or one of the others does. Write this for `||`. */
  or(...others: Many<BoolExpr>): BoolExpr;
  /** Holds when this does not. Write this for `!`. */
  not(): BoolExpr;
  /** Holds unless this holds and the other does not. */
  implies(other: BoolExpr): BoolExpr;
}

/** An integer that depends on the state of a system. Arithmetic is exact: it never wraps. */
export interface IntExpr extends Comparable<number, IntExpr> {
  readonly kind: "int";
  /** Less than: `<`. */
  lt(other: Int): BoolExpr;
  /** At most: `<=`. */
  le(other: Int): BoolExpr;
  /** Greater than: `>`. */
  gt(other: Int): BoolExpr;
  /** At least: `>=`. */
  ge(other: Int): BoolExpr;
  /** The sum: `+`. */
  add(other: Int): IntExpr;
  /** The difference: `-`. */
  sub(other: Int): IntExpr;
  /** The product: `*`. */
  mul(other: Int): IntExpr;
  /** The quotient, rounded towards zero. A divisor that could be zero is an error when the model is checked. */
  div(other: Int): IntExpr;
  /** The remainder, which has the sign of this, as with `%`. */
  mod(other: Int): IntExpr;
  /** The negative: unary `-`. */
  neg(): IntExpr;
  /** The absolute value. */
  abs(): IntExpr;
}

/** One of the values `V` of an enumeration, depending on the state of a system. */
export interface EnumExpr<V extends string | number = string | number> extends Comparable<V, EnumExpr<V>> {
  readonly kind: "enum";
}

/** An integer expression, or a number that stands for itself. */
export type Int = IntExpr | number;

/** Arguments given one by one, in lists, or both. */
export type Many<T> = readonly (T | readonly T[])[];

/** Several values, of which the system may take any. Made by {@link oneOf} and {@link between}. */
export interface Choice<V> {
  readonly isChoice: true;
  /** Carries the type of the values for the compiler; it is never there. */
  readonly valueType?: V;
}

/** What `x.set(…)` gives. It has no effect until it is listed in a step. */
export interface Update {
  readonly isUpdate: true;
}

/** What can be done to a variable or an array element. */
export interface Assignable<V, E> {
  /** Gives it a value, or any one of a choice, in the step that lists this. The value reads the state before. */
  set(value: V | E | Choice<V>): Update;
  /** Gives it any value of its type, in the step that lists this. */
  setAny(): Update;
}

/** A boolean variable. */
export interface BoolVar extends BoolExpr, Assignable<boolean, BoolExpr> {}

/** A bounded integer variable. A step that could take it out of its range is an error when the model is checked. */
export interface IntVar extends IntExpr, Assignable<number, IntExpr> {}

/** A variable that holds one of the values `V`. */
export interface EnumVar<V extends string | number = string | number> extends EnumExpr<V>, Assignable<V, EnumExpr<V>> {}

/** An array of variables, indexed from 0. It is also a JavaScript array of them, with `map`, `filter` and the rest. */
export interface ArrayVar<Element> extends ReadonlyArray<Element> {
  /**
   * The element at an index that may depend on the state, to read or to `set`. An index that could be out of range
   * is an error when the model is checked.
   */
  at(index: Int): Element;
}
