const assert = require("node:assert/strict");
const { parseCubicle, prove } = require("../../../dist/src");
const { explore } = require("../../support/explicit");

const FLAGS = "array A[proc] : bool  init (i) { A[i] = False }";
const states = (text, n) => explore(parseCubicle(text)(n)).states;
const isSafe = (text, n) => explore(parseCubicle(text)(n)).shortest[0] === undefined;

describe("Cubicle's language", () => {
  it("keeps parameters apart, but not those of init", () => {
    assert.equal(states(`${FLAGS} transition t (i j) { A[i] := True }`, 1), 1);
    assert.equal(states(`${FLAGS} transition t (i j) { A[i] := True }`, 2), 4);
    assert.equal(isSafe(`${FLAGS} unsafe (i j) { A[i] = False && A[j] = False }`, 1), true);
    assert.equal(states("array M[proc, proc] : bool  init (i j) { M[i, j] = False }", 2), 1);
  });

  it("tests every other process in a universal guard", () => {
    const once = (guard) => `${FLAGS} transition t (i) requires { ${guard} } { A[i] := True }`;
    assert.equal(states(once("forall_other j. A[j] = False"), 3), 4);
    assert.equal(states(once("forall_other j. j < i || A[j] = True"), 3), 4);
    assert.equal(states(once("forall j. A[j] = True"), 1), 1);
    assert.equal(states(once("forall_other j. A[j] = True"), 1), 2);
    assert.equal(states(once("exists_other j. A[j] = False"), 3), 7);
  });

  it("ranks its operators as Cubicle does", () => {
    const holds = (formula) => !isSafe(`${FLAGS} unsafe { ${formula} }`, 1);
    assert.equal(holds("true || false && false"), true);
    assert.equal(holds("not false && false"), false);
    assert.equal(holds("false => false => false"), true);
    assert.equal(holds("if true then true else true && false"), false);
    assert.equal(holds("false <=> true && false (* a (* nested *) comment *)"), true);
  });

  it("assigns all at once, by the first case that applies", () => {
    const start = "type t = | P | Q | R  var X : t  var Y : t  init () { X = P && Y = Q }";
    assert.equal(states(`${start} transition swap () { let x = X in X := Y; Y := x; }`, 1), 2);
    assert.equal(states(`${start} transition T () { X := case | X = P : Q | X = P : R | _ : X }`, 1), 2);
    assert.equal(states(`${start} transition t () { X := case | X = R : R }`, 1), 3);
    assert.equal(states(`${start} transition t () { X := ? } transition t () { Y := . }`, 1), 9);
  });

  it("expands predicates, and takes no hint on trust", () => {
    const text = `${FLAGS} predicate up (x) { A[x] = True } invariant (i) { up(i) } unsafe (i) { up(i) }`;
    assert.equal(isSafe(`${text} transition t (i) requires { not up(i) } { A[i] := True }`, 1), false);
  });

  it("gives a variable that is apart from every process a value", async () => {
    const text = "var Home : proc  var P : proc  init (p) { Home <> p } unsafe { P = Home }";
    assert.equal(states(text, 2), 3);
    assert.equal((await prove(parseCubicle(text))).results[0].verdict, "fail");
  });

  it("has one size with number_procs", async () => {
    const pair = parseCubicle(`number_procs 2 ${FLAGS} unsafe { A[#1] = True } transition t () { A[#2] := True }`);
    const { from, to, results } = await prove(pair);
    assert.deepEqual([from, to, results[0].verdict], [2, 2, "pass"]);
    assert.throws(() => pair(3), /written for 2 processes, not 3/);
  });

  it("says where and why it refuses a text", () => {
    const refusals = {
      "var X : int": /:1:9: the type int is not supported/,
      "array X[proc] : real": /the type real is not supported/,
      "type data var X : data init { true }": /the abstract type data is not supported/,
      "var X : bool init { X = 1 }": /:1:25: arithmetic is not supported/,
      "var Flag : bool init { Flags = True }": /Flags is not declared\. Did you mean "Flag"\?/,
      "type t = P var X : t init { X = True }": /True has the type bool, but t is needed/,
      "var X : bool init { X = True": /but the text ends here/,
      "var X : bool (* open": /never closed/,
      "var X : bool": /there is no init/,
      [`${FLAGS} transition t (i) { A[i] := True; A[i] := False }`]: /assigned twice/,
      [`${FLAGS} transition t (i) { A[i] := case | _ : True }`]: /needs a new name/,
      [`${FLAGS} predicate p (x) { p(x) } unsafe (i) { p(i) }`]: /no predicate p is declared above/,
      [`${FLAGS} unsafe { A[#1] = True }`]: /needs a first line "number_procs N"/,
      [`${FLAGS} unsafe { ${"(".repeat(5000)} }`]: /nested more than/,
    };
    for (const [text, reason] of Object.entries(refusals)) assert.throws(() => parseCubicle(text), reason);
    assert.throws(() => parseCubicle(`${FLAGS} transition t (i j h) { A[i] := True }`)(5000), /too large/);
  });
});
