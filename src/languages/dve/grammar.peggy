// The syntax of DVE. The tree it builds is described in syntax.ts. Every token rule eats the space after it.

{{
const MOST_NESTING = 500;
const RESERVED = new Set(
  "accept and assert async byte channel commit const effect false guard imply init int not or process property state sync system trans true".split(" "),
);
}}

{
const { source } = options;
let depth = 0;

function refuse(reason, at = offset()) {
  throw source.error(at, reason);
}
}

File
  = _ parts:(Declarations / Channel / Process)* at:Here property:System
    {
      const processes = parts.filter((part) => !Array.isArray(part));
      if (processes.length === 0) refuse("a system needs at least one process", at);
      return { declarations: parts.filter(Array.isArray).flat(), processes, property };
    }

Condition = _ @Expression

System
  = "system" End "async" End @("property" End @Name)? ";" _
  / "system" End "sync" End { refuse('synchronous systems ("system sync") are not supported'); }

Channel = "channel" End { refuse("channels are not supported: processes can share only variables"); }

Declarations
  = isConstant:("const" End)? type:$("byte" / "int") End items:Declarator|1.., "," _| ";" _
    { return items.map((item) => ({ isConstant: isConstant !== null, type, ...item })); }

Declarator
  = name:Name size:Index? initial:("=" _ @("{" _ @Expression|1.., "," _| "}" _ / Expression))?
    { return { name, size, initial }; }

Process
  = "process" End name:Name "{" _ declarations:Declarations* "state" End states:Names
    before:Marking* "init" End initial:Name ";" _ after:Marking*
    assertions:("assert" End @Assertion|1.., "," _| ";" _)? transitions:Transitions? "}" _
    {
      return {
        name, declarations: declarations.flat(), states, initial, accepting: [...before, ...after].flat(),
        assertions: assertions ?? [], transitions: transitions ?? [],
      };
    }

Names = @Name|1.., "," _| ";" _

Marking
  = "accept" End kind:$("genbuchi" / "muller" / "rabin" / "streett") End "("
    { refuse(`${kind} acceptance is not supported, only Büchi's`); }
  / "accept" End ("buchi" End &Name)? @Names
  / "commit" End { refuse("committed states are not supported"); }

Assertion = state:Name ":" _ at:Here condition:Expression { return { state, condition, text: input.slice(at, range().end) }; }

// A transition that leaves out its source has that of the one before.
Transitions
  = "trans" End transitions:Transition|1.., "," _| ";" _
    {
      let from = transitions[0].from ?? refuse("the first transition must name the state it leaves", transitions[0].at);
      return transitions.map((transition) => ({ ...transition, from: (from = transition.from ?? from) }));
    }

Transition
  = from:Name? "->" _ to:Name "{" _ guard:("guard" End @Expression ";" _)? Sync?
    effects:("effect" End @Effect|1.., "," _| ";" _)? "}" _
    { return { from, to, guard, effects: effects ?? [], at: offset() }; }
  / Name &{ return input.startsWith("=>", peg$currPos); } { refuse("probabilistic transitions are not supported"); }

Sync = &{ return input.startsWith("sync", peg$currPos); } "sync" End { refuse("channels (sync) are not supported: processes can share only variables"); }

Effect = target:Reference "=" _ value:Expression { return { target, value }; }

Expression
  = first:Operand rest:(at:Here op:Infix operand:Operand { return { op, at, operand }; })*
    { return rest.length > 0 ? { kind: "run", first, rest } : first; }

Operand
  = &{ return ++depth <= MOST_NESTING || refuse(`this is nested more than ${MOST_NESTING} deep`, peg$currPos); }
    @operand:Primary? &{ depth--; return operand; }

Primary
  = op:Prefix operand:Operand { return { kind: "prefix", op, operand }; }
  / Open @Expression ")" _
  / value:Number { return { kind: "number", value }; }
  / process:Name Dot state:Name { return { kind: "state", process, state }; }
  / Reference

Reference = process:(@Name Arrow)? name:Name index:Index? { return { kind: "reference", process, name, index }; }

Index = Bracket @Expression "]" _

Prefix "an expression" = @[-~!] _ / "not" End { return "!"; }

Open "an expression" = "(" _

Infix "an operator"
  = @$("||" / "&&" / "==" / "!=" / "<<" / ">>" / "<=" / ">=" / [|^&<>+*/%] / "-" !">") _
  / @"imply" End
  / "or" End { return "||"; }
  / "and" End { return "&&"; }

Dot "an operator" = "." _

Arrow "an operator" = "->" _

Bracket "an operator" = "[" _

Number "an expression"
  = digits:$[0-9]+ End { return +digits < 2 ** 31 ? +digits : refuse("this number is too large: the limit is 2^31 - 1"); }
  / "true" End { return 1; }
  / "false" End { return 0; }

Name "a name" = text:$([A-Za-z_] [A-Za-z0-9_]*) &{ return !RESERVED.has(text); } _ { return { text, at: offset() }; }

End "a space" = ![A-Za-z0-9_] _

Here = "" { return offset(); }

// Besides ASCII: what word processors and input methods put for a space, and the end-of-file mark of DOS.
_ "a space" = ([ \t\n\v\f\u00a0\u3000\ufeff\x1a]+ / "//" [^\n]* / Comment)*

Comment = "/*" (!"*/" .)* closed:"*/"? { if (!closed) refuse('this comment is never closed by "*/"'); }
