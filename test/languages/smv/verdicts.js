// Systems with the verdicts of NuSMV 2.7.0 on them, which specifications.peer.js confirms.
const CLOCK = "VAR x : 0..7; ASSIGN init(x) := 0; next(x) := min(x + 1, 7);";
const PUSHED = "IVAR i : boolean; VAR x : 0..3; ASSIGN init(x) := 0; next(x) := i ? (x + 1) mod 4 : x;";
const DEAD_END = "IVAR i : boolean; VAR x : 0..3; INIT x = 0 TRANS next(x) = x + 1 & i | x = 0 & next(x) = 0";
const TWO = "VAR a : process m; b : process m; MODULE m VAR on : boolean; ASSIGN init(on) := FALSE; next(on) := !on;";

const VERDICTS = {
  [CLOCK]: {
    "SPEC AG x < 7 | x = 0": true,
    "SPEC E [ x < 2 | x = 2 U x = 3 & x > 0 ]": true,
    "SPEC A [ x < 2 U x = 3 ]": false,
    "SPEC E [ x < 5 BU 1..2 x = 2 ] & !A [ TRUE BU 0..1 x = 2 ]": true,
    "SPEC EBF 2..3 x = 3 & ABG 1..2 x in 1..2": true,
    "SPEC (EF x = 7) xor (AX x = 1)": false,
    "LTLSPEC G [1, 3] x in 1..3": true,
    "LTLSPEC x < 2 U [2, 3] x = 2": true,
    "LTLSPEC x < 1 U [2, 3] x = 2": false,
    "LTLSPEC x >= 0 U [1, 2] x = 3": false,
    "LTLSPEC G (x = 5 -> x <= 5 S [1, 3] x = 2)": true,
    "LTLSPEC G (x = 5 -> x < 5 S [1, 3] x = 2)": false,
    "LTLSPEC Z FALSE & !Y TRUE & G (x = 2 -> O [2, 2] x = 0)": true,
    "LTLSPEC x = 3 V x < 4 <-> F G x = 7": true,
    "COMPUTE MIN [ x = 1, x > 4 ]": 4,
    "COMPUTE NAME far := MAX [ EX x = 7, x = 0 ];": "infinity",
  },
  [PUSHED]: {
    "INVARSPEC i -> next(x) != x": true,
    "INVARSPEC i | x < 3": false,
    "LTLSPEC G (i -> next(x) != x)": true,
    "LTLSPEC F x = 3": false,
    "FAIRNESS i SPEC AF x = 3": true,
    "COMPASSION (x < 3, i) LTLSPEC F x = 3": true,
    "JUSTICE x = 0 & x = 1 SPEC AG x = 0": true,
  },
  [DEAD_END]: {
    "INVARSPEC x = 0": false,
    "SPEC AG x = 0": true,
    "LTLSPEC G x = 0": true,
    "SPEC !EF x = 1": true,
    "INVARSPEC x = 3 -> next(x) = 9": true,
    "INVARSPEC next(x) < 3": false,
  },
  [TWO]: {
    "LTLSPEC F a.on": false,
    "FAIRNESS a.running LTLSPEC F a.on": true,
    "FAIRNESS a.running | b.running LTLSPEC F a.on": false,
    "FAIRNESS !b.running & !running SPEC AF a.on": true,
    "LTLSPEC G (a.running & a.on -> X !a.on)": true,
    "INVARSPEC !b.running -> next(b.on) = b.on": true,
    "SPEC EX on IN a": true,
  },
};

module.exports = { VERDICTS };
