// The syntax of Cubicle's language. The tree it builds is described in syntax.ts.
// Every token rule eats the space after it.

{{
const RESERVED = new Set(
  `type init transition invariant requires array var const unsafe case forall_other exists_other forall exists
   predicate if then else not true false number_procs let in`.split(/\s+/),
);
const MOST_DEPTH = 200;

const joined = (kind, args) => (args.length === 1 ? args[0] : { kind, args });
}}

{
const { source } = options;
let depth = 0;

function refuse(reason, at = offset()) {
  throw source.error(at, reason);
}

function enter() {
  if (++depth > MOST_DEPTH) refuse(`this is nested more than ${MOST_DEPTH} deep`);
  return true;
}
}

File = _ size:("number_procs" End @Size)? types:Type* declarations:Declaration* items:Item* {
  return { size: size ?? undefined, types, declarations, items };
}

Size "a number" = text:$[0-9]+ End { return { text, at: offset() }; }

Type = "type" End name:Lower constructors:("=" _ Bar? @Upper|1.., Bar|)? {
  return { name, constructors: constructors ?? [] };
}

Declaration
  = kind:("var" / "const") End name:Upper ":" _ type:TypeName { return { kind, name, indexes: [], type }; }
  / "array" End name:Upper "[" _ indexes:Lower|1.., "," _| "]" _ ":" _ type:TypeName {
    return { kind: "array", name, indexes, type };
  }

// Refused here, so that the first error in a file with arithmetic names its type.
TypeName = name:Lower {
  if (name.text !== "int" && name.text !== "real") return name;
  refuse(`the type ${name.text} is not supported: variables may have the types bool and proc, or an enumeration`);
}

Item
  = kind:("init" / "unsafe" / "invariant") End parameters:Parameters? body:Block {
    return { kind, name: { text: kind, at: offset() }, parameters: parameters ?? [], body };
  }
  / "predicate" End name:Lower "(" _ parameters:Lower|.., "," _| ")" _ body:Block {
    return { kind: "predicate", name, parameters, body };
  }
  / "transition" End name:(Lower / Upper) parameters:Parameters guard:("requires" End @Block)?
    "{" _ lets:Let* actions:Actions? "}" _ {
    return { kind: "transition", name, parameters, guard: guard ?? undefined, lets, actions: actions ?? [] };
  }

Parameters = "(" _ @Lower* ")" _

Block = "{" _ @Formula "}" _

Let = "let" End name:Lower "=" _ value:Operand "in" End { return { name, value }; }

Actions = @Action|1.., ";" _| (";" _)?

Action = &[A-Z] target:Operand ":=" _ value:Value { return { target, value }; }

Value
  = [.?] _ { return { kind: "any" }; }
  / "case" End cases:Cases { return { kind: "case", cases }; }
  / Operand

Cases
  = some:Case+ last:Default? { return last ? [...some, last] : some; }
  / last:Default { return [last]; }

Case = Bar when:Formula ":" _ value:Operand { return { when, value }; }

Default = Bar "_" _ ":" _ value:Operand { return { value }; }

Formula = &{ return enter(); } formula:Implication? &{ depth--; return formula; } { return formula; }

Implication = left:Disjunction rest:(@("=>" / "<=>") _ @Formula)? {
  return rest ? { kind: rest[0], args: [left, rest[1]] } : left;
}

Disjunction = args:Conjunction|1.., "||" _| { return joined("||", args); }

Conjunction = args:Unary|1.., "&&" _| { return joined("&&", args); }

Unary = &{ return enter(); } formula:Prefixed? &{ depth--; return formula; } { return formula; }

// A quantifier reaches as far to the right as it can; `not` and `else` take the least that they can.
Prefixed
  = "not" End operand:Unary { return { kind: "not", args: [operand] }; }
  / "if" End test:Formula "then" End yes:Formula "else" End no:Unary { return { kind: "if", args: [test, yes, no] }; }
  / kind:("forall_other" / "exists_other") End name:Lower "." _ body:Formula { return { kind, names: [name], body }; }
  / kind:("forall" / "exists") End names:Lower|1.., "<>" _| "." _ body:Formula { return { kind, names, body }; }
  / word:("true" / "false") End { return { kind: "truth", value: word === "true" }; }
  / "(" _ @Formula ")" _
  / name:Lower "(" _ args:(Formula / Operand)|.., "," _| ")" _ { return { kind: "call", name, args }; }
  / left:Operand sign:Sign right:Operand { return { kind: "compare", sign, left, right }; }

Sign "a comparison" = @$("<>" / "<=" !">" / ">=" / "=" !">" / "<" !"=" / ">") _

Operand
  = name:Upper index:("[" _ @Process|1.., "," _| "]" _)? Arithmetic? {
    return { kind: "operand", ...name, index: index ?? undefined };
  }
  / @Process Arithmetic?
  / Arithmetic

Process = name:(Lower / Numbered) { return { kind: "operand", ...name }; }

Numbered "a name" = text:$("#" [1-9] [0-9]*) _ { return { text, at: offset() }; }

Arithmetic "a name" = [-+*0-9] { refuse("arithmetic is not supported, as the types int and real are not"); }

Lower "a name" = text:$([a-z] [A-Za-z0-9_]*) &{ return !RESERVED.has(text); } _ { return { text, at: offset() }; }

Upper "a capitalised name" = text:$([A-Z] [A-Za-z0-9_]*) _ { return { text, at: offset() }; }

Bar = "|" !"|" _

End "a space" = ![A-Za-z0-9_] _

_ "a space" = ([ \t\n\v\f\u00a0\u3000\ufeff\x1a]+ / Comment)*

Comment = "(*" &{ return enter(); } ([^(*]+ / Comment / !"*)" .)* closed:"*)"? {
  depth--;
  if (!closed) refuse('this comment is never closed by "*)"');
}
