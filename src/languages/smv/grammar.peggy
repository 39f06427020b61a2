// The syntax of NuSMV's input language. The tree it builds is described in syntax.ts.
// Operators are gathered in flat runs and ranked in precedence.ts. Every token rule eats the space after it.

{{
const { FUNCTIONS, isBeyondInvariant, resemblesSection, RESERVED, SECTION_KEYWORDS, TEMPORAL_PREFIXES, WORD_FUNCTIONS } = require("./keywords");
const { grouped, LIMITS } = require("./limits");
const { applyPrecedence } = require("./precedence");
const { skipSpace } = require("./space");

const NONE = Object.freeze([]);

function select(expr, selectors) {
  for (const selector of selectors) {
    selector.args.unshift(expr);
    expr = selector;
  }
  return expr;
}
}}

{
const { source, dialect } = options;
let depth = 0;
let tokens = 0;

function count(at, more = 1) {
  if ((tokens += more) > LIMITS.tokens) throw source.tooLarge(at, LIMITS.tokens, "tokens");
}

function node(op, args, at, value = op) {
  count(at);
  return { op, args, at, value };
}

function sign(text, at, prefix, middle, within) {
  count(at);
  return { text, at, prefix, middle, within };
}

function refuse(reason, at = offset()) {
  throw source.error(at, reason);
}

function run(prefixes, first, rest) {
  if (prefixes.length === 0 && rest.length === 0) return first;
  const items = [...prefixes, first];
  for (const [infix, morePrefixes, operand] of rest) {
    items.push(infix);
    for (const prefix of morePrefixes) items.push(prefix);
    items.push(operand);
  }
  return applyPrecedence(items, dialect);
}

function call(name, args, at) {
  if (FUNCTIONS.has(name)) return node(name, args, at);
  return node("unsupported", args, at, WORD_FUNCTIONS.has(name) ? `words (${name})` : `functions (${name})`);
}
}

File = _ @Module*

Condition = _ @Expression Semicolon?

Module
  = "MODULE" End at:Here name:Name parameters:("(" _ @Name|.., "," _| ")" _)? sections:(section:Section { count(offset(), 4); return section; })*
    { return { name, parameters: parameters ?? [], declarations: sections.flat(), at }; }

Section
  = kind:$("VAR" / "IVAR" / "FROZENVAR") End variables:Variable*
    { return variables.map((variable) => ({ kind, ...variable })); }
  / ("DEFINE" / "MDEFINE") End @Definition*
  / "ASSIGN" End @Assignment*
  / kind:$("INIT" / "INVAR" / "TRANS") End condition:Expression Semicolon?
    { return { kind, condition, at: offset() }; }
  / ("FAIRNESS" / "JUSTICE") End condition:Expression Semicolon? { return { kind: "FAIRNESS", conditions: [condition] }; }
  / "COMPASSION" End "(" _ conditions:Expression|2, "," _| ")" _ Semicolon? { return { kind: "FAIRNESS", conditions }; }
  / "CONSTANTS" End names:Symbol|.., "," _| Semicolon { return { kind: "CONSTANTS", names }; }
  / "ISA" End at:Here module:Name { return { kind: "ISA", module, at }; }
  / "FUN" End { refuse("functions (FUN) are not supported (they are in nuXmv's dialect)"); }
  / Specification

Variable = target:Path ":" !"=" _ type:Type Semicolon { return { target, type, at: offset() }; }

Definition
  = target:Path ":=" _ value:Expression Semicolon { return { kind: "DEFINE", target, value, at: offset() }; }

Assignment
  = time:$("init" / "next") End "(" _ target:Path ")" _ ":=" _ value:Expression Semicolon
    { return { kind: "ASSIGN", time, target, value, at: offset() }; }
  / target:Path ":=" _ value:Expression Semicolon
    { return { kind: "ASSIGN", time: "always", target, value, at: offset() }; }

// Types

Type
  = "boolean" End { return { kind: "boolean" }; }
  / "{" _ values:(Symbol / Integer / Truth)|1.., "," _| "}" _ { return { kind: "enum", values, at: offset() }; }
  / ("array" End)? (("unsigned" / "signed") End)? ("word" / "Word") _ "[" _ Expression "]" _ ("of" End [^;]*)?
    { return { kind: "unsupported", what: "words", at: offset() }; }
  / "array" End ("integer" End)? "of" End { refuse("unbounded arrays are not supported"); }
  / "array" End bounds:Expression "of" End Deeper element:Type? &{ depth--; return element; }
    { return { kind: "array", bounds, element }; }
  / isProcess:("process" End)? at:Here module:Name args:Arguments? &";"
    { return { kind: "instance", module, args: args ?? [], isProcess: isProcess !== null, at }; }
  / !"{" bounds:Expression { return { kind: "range", bounds }; }

Symbol = parts:Name|1.., "." _| { return parts.join("."); }

Integer = minus:$[+-]? _ value:Natural { return minus === "-" ? 0 - value : value; }

// Specifications

Specification
  = logic:Logic End name:Label? at:Here formula:Expression context:("IN" End @Path)? end:Here Semicolon? SectionEnd
    { return { kind: "specification", logic, name, formula, context, text: input.slice(at, end), at }; }
  / "COMPUTE" End name:Label? at:Here formula:Distance context:("IN" End @Path)? end:Here Semicolon? SectionEnd
    { return { kind: "specification", logic: "COMPUTE", name, formula, context, text: input.slice(at, end), at }; }
  // Other tools have other temporal operators. But what is meant as an invariant must be read, or refused.
  / logic:Logic End name:Label? at:Here
    &(ahead:$Unparsed+ &{ return logic !== "invariant" && isBeyondInvariant(ahead); }) text:$Unparsed+
    { return { kind: "specification", logic, name, text, at }; }
  / keyword:$("PSLSPEC" / "COMPUTE") End name:Label? at:Here text:$Unparsed+
    { return { kind: "specification", logic: keyword === "COMPUTE" ? keyword : "PSL", name, text, at }; }

Distance
  = extreme:$("MIN" / "MAX") _ "[" _ ends:Expression|2, "," _| "]" _ { return node(extreme.toLowerCase(), ends, offset()); }

SectionEnd "a section such as VAR or ASSIGN" = !. / &(word:Word &{ return SECTION_KEYWORDS.has(word); })

Logic
  = "INVARSPEC" { return "invariant"; }
  / ("SPEC" / "CTLSPEC") { return "CTL"; }
  / "LTLSPEC" { return "LTL"; }

Label = "NAME" End name:$Path ":=" _ { return name.replace(/\s+/g, ""); }

// It stops at signs of a misspelt keyword, or a whole section would vanish into the specification before it.
Unparsed "an expression"
  = word:Word &{ return !resemblesSection(word, input); } _ { count(offset()); }
  / !Word !":=" [^#] _ { count(offset()); }

// Expressions

Expression = Deeper @expr:Run? &{ depth--; return expr; }

Deeper = &{ return ++depth <= LIMITS.nesting || refuse(`this is nested more than ${grouped(LIMITS.nesting)} deep`, peg$currPos); }

Run = prefixes:Prefix* first:Primary selectors:Selector* rest:Continuation*
  { return run(prefixes, select(first, selectors), rest); }

Continuation = infix:Infix prefixes:Prefix* operand:Primary selectors:Selector*
  { return [infix, prefixes.length > 0 ? prefixes : NONE, select(operand, selectors)]; }

Prefix "an expression"
  = text:[!+-] _ { return sign(text, offset(), true); }
  / &[AEFGHOXYZ] text:Word &{ return TEMPORAL_PREFIXES.has(text); } _
    within:(&{ return text.length === 3; } @Steps / Interval)?
    { return sign(text, offset(), true, undefined, within ?? undefined); }

Infix
  = text:BinaryOperator { return sign(text, offset(), false); }
  / operator:TemporalOperator { return sign(operator[0], offset(), false, undefined, operator[1] ?? undefined); }
  / Question middle:Expression ":" _ { return sign("?", offset(), false, middle); }

BinaryOperator "an operator"
  = ![;:),] @(
      @$([&|=*/+] / "!=" / "<->" / "->" / "-" / "<=" / ">=" / "<<" / ">>" / [<>] / "..") _
      / @$("mod" / "in" / "union" / "xor" / "xnor") End
    )
  / @"::" _

TemporalOperator "an operator" = @[USVT] End @Interval? / @"BU" End @Steps

Question "an operator" = "?" _

Steps = @Integer ".." _ @Integer

Interval = "[" _ @Integer "," _ @(@Integer "]" / "+oo" _ ")" { return Infinity; }) _

Primary
  = name:Name args:Arguments? { return args ? call(name, args, offset()) : node("name", NONE, offset(), name); }
  / Parentheses
  / Number
  / value:Truth { return node("literal", NONE, offset(), value); }
  / "next" End "(" _ operand:Expression ")" _ { return node("next", [operand], offset()); }
  / "case" End arms:(@Expression ":" _ @Expression (Semicolon / &"esac"))+ "esac" End
    { return node("case", arms.flat(), offset()); }
  / "{" _ members:Expression|1.., "," _| "}" _ { return node("set", members, offset()); }
  / "[" _ elements:Expression|1.., "," _| "]" _ { return node("array", elements, offset()); }
  / Self
  / &([AE] _ "[") quantifier:[AE] _ "[" _ Deeper until:Until? &{ depth--; return until; } "]" _
    {
      const isUntil = until.op === "temporal" && (until.value === "U" || until.value === "BU");
      return isUntil ? { ...until, value: quantifier + until.value } : node("temporal", [until], offset(), quantifier);
    }

// Inside A [ ] and E [ ], until binds least tightly of all.
Until = prefixes:Prefix* first:Primary selectors:Selector* rest:Continuation*
  {
    for (const [infix] of rest) infix.isLoosest = infix.text === "U" || infix.text === "BU";
    return run(prefixes, select(first, selectors), rest);
  }

// Generators write ((((a & b) & c) & d) …) thousands deep, so a run of opening parentheses is read in a loop.
Parentheses
  = opened:("(" _ { count(offset()); })+ inner:Expression ")" _ outer:(@Selector* @Continuation* ")" _)|{ return opened.length - 1; }|
    { return outer.reduce((expr, [selectors, rest]) => run(NONE, select(expr, selectors), rest), inner); }

Arguments = Open @Expression|.., "," _| ")" _

Selector
  = Dot name:(Name / @$[0-9]+ _) { return node("member", [], offset() + 1, name); }
  / Bracket index:Expression low:(":" _ Expression)? "]" _
    { return low ? node("unsupported", [], offset(), "words (bit selection)") : node("index", [index], offset()); }

Path = head:(name:Name { return node("name", NONE, offset(), name); } / Self) selectors:Selector*
  { return select(head, selectors); }

Self = "self" End { return node("self", NONE, offset()); }

// Tokens

Open "an operator" = "(" _

Dot "an operator" = "." !"." _

Bracket "an operator" = "[" _

// A declaration weighs about as much as four tokens.
Semicolon = ";" _ { count(offset(), 4); }

Truth = "TRUE" End { return true; } / "FALSE" End { return false; }

Number "a number"
  = "0" [us]? [bodh]i [0-9]* "_" [0-9a-f_]i+ _ { return node("unsupported", NONE, offset(), "words"); }
  / [0-9]+ ("." [0-9]+ Exponent? / Exponent) _ { return node("unsupported", NONE, offset(), "reals"); }
  / value:Natural { return node("literal", NONE, offset(), value); }

Exponent = "e"i [+-]? [0-9]+

Natural "a number"
  = digits:$[0-9]+ _ { return Number.isSafeInteger(+digits) ? +digits : refuse("this number is too large: the limit is 2^53 - 1"); }

Name "a name"
  = @word:Word &{ return !RESERVED.has(word); } _
  / @$('"' [^"\n]* '"') _

// A hyphen is a letter in SMV, but we let a->b mean what it seems to.
Word = $([A-Za-z_] [A-Za-z0-9_$#]* ("-" !">" [A-Za-z0-9_$#]*)*)

End = ![A-Za-z0-9_$#] !("-" ![>-]) _

Here = "" { return offset(); }

_ = &{ peg$currPos = skipSpace(source, peg$currPos); return true; }
