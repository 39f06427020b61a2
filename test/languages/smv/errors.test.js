const assert = require("node:assert/strict");
const { check } = require("../../../dist/src/engines/check");
const { ModelError } = require("../../../dist/src/support/errors");
const { validateModel } = require("../../../dist/src/model/validate");
const { parseSmv } = require("../../../dist/src/languages/smv");
const { Random } = require("../../support/random-expressions");
const { PROGRAMS } = require("./programs");
const { randomProgram } = require("./random-programs");

const HEAD =
  "MODULE main VAR b : boolean; n : 0..3; state : {idle, busy}; a : array 0..1 of boolean; IVAR i : boolean;\n";

/** `marked` is the second line of a file, with ‸ where the error should point. */
function assertRefused(marked, reason, use = () => {}) {
  assert.throws(
    () => use(parseSmv(HEAD + marked.replace("‸", ""), { file: "m.smv" })),
    (error) => {
      assert.ok(error instanceof ModelError, error.stack);
      assert.match(error.reason, reason);
      assert.deepEqual([error.place.file, error.place.line, error.place.column], ["m.smv", 2, marked.indexOf("‸") + 1]);
      return true;
    },
  );
}

describe("mistakes in SMV", () => {
  it("shows the file, line, column, source line and cause", () => {
    assert.throws(() => parseSmv(`${HEAD}\n\tINIT state = bussy`, { file: "m.smv" }), {
      message: 'm.smv:3:15: "bussy" is not declared. Did you mean "busy"?\n  \tINIT state = bussy\n  \t             ^',
    });
  });

  const whenRead = [
    ["ASSIGN init(b) := TRUE ‸next(b) := b;", /^expected ";", but found "next"$/],
    ["ASSIGN init(b) ‸= TRUE;", /expected ":=".*assignment ":="/],
    ["INIT n =‸= 1", /expected an expression.*equality is written "="/],
    ["INIT (b &‸", /expected an expression, but the text ends here/],
    ["ASSIGN next(b) := case b : b; ‸;", /expected .*"esac"/],
    ["ASIGN ‸next(b) := b;", /Did you mean "ASSIGN"/],
    ["INIT b ‸INVARSPC b", /Did you mean "INVARSPEC"/],
    ["PSLSPEC always b; assign next(b) ‸:= b;", /found ":="/],
    ["SPEC AF b ‸TRAN next(b)", /Did you mean "TRANS"/],
    ["PSLSPEC always b ‸TRAN next(b)", /Did you mean "TRANS"/],
    ["SPEC AG (n = ‸)", /expected an expression/],
    ["VAR y : {‸A, B};", /"A", which is a reserved word/],
    ["VAR y : ‸;", /expected a type/],
    ["INIT b ‸∧ b", /U\+2227/],
    ["‸/-- open", /never closed/],
    ["INIT ‸stat = idle", /"stat" is not declared. Did you mean "state"/],
    ["INIT ‸n-1 = 0", /put spaces around "-"/],
    ["INIT ‸true", /Did you mean "TRUE"/],
    ["VAR m : cell; INIT m.‸vlaue MODULE cell VAR value : boolean;", /"m.vlaue" is not declared. Did you mean "value"/],
    ["VAR m : ‸cel; MODULE cell", /no module or type "cel". Did you mean "cell"/],
    ["VAR m : ‸cell(b); MODULE cell", /takes 0 parameters, not 1/],
    ["VAR ‸n : boolean;", /"n" is declared twice/],
    ["MODULE ‸main", /declared twice/],
    ["VAR idle : boolean; INIT ‸idle", /ambiguous/],
    ["VAR y : ‸{p, p};", /twice/],
    ["VAR y : 3‸..1;", /3\.\.1 is empty/],
    ["VAR y : 0‸..n;", /must be constants/],
    ["DEFINE d := e; e := b & ‸d;", /circular definition: d -> e -> d/],
    ["VAR m : cell(m.‸d); MODULE cell(p) DEFINE d := p;", /circular definition: m.d -> m.p -> m.d/],
    ["ASSIGN b := a[0]; ‸a[0] := b;", /circular assignment: a\[0\] -> b -> a\[0\]/],
    ["ASSIGN ‸next(n) := next(n);", /circular assignment: next\(n\) -> next\(n\)/],
    ["VAR m : one; MODULE one VAR m : two; MODULE two VAR m : ‸one;", /recursive module: one -> two -> one/],
    ["ISA ‸main", /recursive module: main -> main/],
    ["ASSIGN init(n) := 0; ‸init(n) := 1;", /init\(n\) is assigned twice; the other assignment is on line 2/],
    ["ASSIGN next(n) := 0; ‸n := 1;", /"n" is assigned twice/],
    ["VAR p : m(n); q : m(n); MODULE m(x) ASSIGN ‸next(x) := 0;", /next\(n\) is assigned twice; two instances/],
    ["ASSIGN ‸next(i) := b;", /it is an input/],
    ["DEFINE d := b; ASSIGN ‸next(d) := b;", /not a variable/],
    ["ASSIGN ‸next(a[n]) := b;", /constant index/],
    ["ASSIGN ‸next(a[2]) := b;", /index 2 is outside the array's bounds 0\.\.1/],
    ["FROZENVAR k : boolean; ASSIGN ‸next(k) := k;", /FROZENVAR/],
    ["INIT b & ‸n", /type error: .* needs a boolean, but this is an integer/],
    ["INIT ‸b + 1 = n", /needs an integer, but this is a boolean; convert it with toint/],
    ["INIT state ‸= 1", /compares a symbol with an integer/],
    ["INIT n ‸= {1, 2}", /test membership with "in"/],
    ["INIT ‸state < busy", /needs an integer/],
    ["ASSIGN next(n) := ‸idle;", /next\(n\) needs an integer, but this is a symbol/],
    ["ASSIGN next(n) := ‸TRUE;", /next\(n\) needs an integer, but this is a boolean/],
    ["ASSIGN next(b) := ‸2;", /next\(b\) needs a boolean/],
    ["INIT n‸[0]", /only an array/],
    ["INIT ‸abs(n, n) = 0", /one argument/],
    ["INVAR ‸next(b)", /INVAR cannot use next/],
    ["INIT ‸i", /INIT cannot read an input/],
    ["TRANS ‸next(next(b))", /inside next/],
    ["TRANS ‸next(i)", /no next value/],
    ["TRANS ‸running", /only a process/],
    ["INVARSPEC ‸AG b", /temporal operator/],
    ["VAR w : ‸unsigned word[8];", /^words are not supported/],
    ["INIT n = ‸0ud2_1", /^words are not supported/],
    ["INIT n ‸<< 1 = n", /^words \(the operator <<\) are not supported/],
    ["VAR r : ‸real;", /^reals are not supported/],
    ["INIT n < ‸1.5", /^reals are not supported/],
    ["VAR k : ‸integer;", /^unbounded integers are not supported/],
    ["‸#define N 3", /^preprocessor lines \(#define\) are not supported/],
    ["INIT n = ‸99999999999999999999", /too large/],
    ["INIT n * 4000000000 ‸* 4000000000 = 0", /could exceed/],
  ];
  for (const [marked, reason] of whenRead) it(`refuses ${marked}`, () => assertRefused(marked, reason));

  const whenChecked = [
    ["ASSIGN next(n) := ‸case n < 3 : 0; esac;", /not exhaustive when n = 3/],
    ["ASSIGN ‸next(n) := n + 1;", /n would become 4/],
    ["ASSIGN next(n) := 3 ‸/ n;", /zero when n = 0/],
    ["ASSIGN next(b) := a[‸n];", /outside the array's bounds 0\.\.1 when n = [23]/],
    ["ASSIGN init(b) := ‸case n = 0 : TRUE; esac; init(n) := {0, 1};", /not exhaustive when .*n = 1/],
  ];
  for (const [marked, reason] of whenChecked) {
    it(`refuses to check ${marked}`, () =>
      assertRefused(`${marked} INVARSPEC n < 4`, reason, (model) => check(model, { engine: "afr" })));
  }

  it("wants a main module", () => {
    for (const text of ["", "-- nothing", "MODULE other"])
      assert.throws(() => parseSmv(text), /<smv>:1:\d+: there is no MODULE main/);
  });

  it("gives only a model or a located error for mutated programs", () => {
    const originals = [
      ...PROGRAMS.map(({ text }) => `MODULE main\n${text}`),
      ...Array.from({ length: 10 }, (_, seed) => randomProgram(seed)),
    ];
    const tokens = originals.map((text) => text.match(/\w+|\s+|:=|\.\.|->|[^]/g));
    const vocabulary = [...new Set(tokens.flat()), "\0", "\r", "é", "SPEC", "AG", "PSLSPEC", "99999999999", "#"];
    let models = 0;
    for (let seed = 0; seed < Number(process.env.SEEDS ?? 4000); seed++) {
      const random = new Random(seed);
      const parts = [...random.pick(tokens)];
      random.several(1, 2, () => {
        const replacement = random.several(0, 1, () => random.pick(random.chance(0.5) ? parts : vocabulary));
        parts.splice(random.int(0, parts.length - 1), random.pick([0, 1, 1, 1, 3]), ...replacement);
      });
      const text = parts.join("");
      let model;
      try {
        model = parseSmv(text);
      } catch (error) {
        assert.ok(
          error instanceof ModelError && error.place.line >= 1 && error.place.column >= 1,
          `${error.stack}\n${text}`,
        );
        assert.doesNotMatch(error.reason, /undefined|\[object|NaN/, text);
        continue;
      }
      assert.doesNotThrow(() => validateModel(model), text);
      models++;
    }
    assert.ok(models > 100);
  });
});
