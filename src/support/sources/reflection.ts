// What V8 knows about a function. It is asked through an inspector session inside this process, which opens no port.
import type { Debugger, Runtime, Session } from "node:inspector";

export interface Reflection {
  /** Where its parameters start. */
  readonly location: Debugger.Location;
  /** The variables that it closes over, innermost scope first, as they are now. */
  readonly scopes: readonly object[];
}

type Post = <Result>(method: string, parameters?: object) => Result;

const HANDOVER = "tmmc.reflection";

/** Undefined for a native function, and where Node is built or started without its inspector. */
export function reflect(fn: object): Reflection | undefined {
  const slot = { fn, scopes: [] as ArrayLike<{ object: object }> };
  Reflect.set(globalThis, Symbol.for(HANDOVER), slot);
  const slotCode = `globalThis[Symbol.for("${HANDOVER}")]`;
  const reflection = inSession((post) => {
    const { objectId } = post<Runtime.EvaluateReturnType>("Runtime.evaluate", { expression: `${slotCode}.fn` }).result;
    const { internalProperties } = post<Runtime.GetPropertiesReturnType>("Runtime.getProperties", {
      objectId,
      ownProperties: true,
    });
    const [location, scopes] = ["[[FunctionLocation]]", "[[Scopes]]"].map(
      (name) => internalProperties?.find((property) => property.name === name)?.value,
    );
    if (!location || !scopes) return undefined;
    const functionDeclaration = `function () { ${slotCode}.scopes = this; }`;
    post("Runtime.callFunctionOn", { objectId: scopes.objectId, functionDeclaration });
    return { location: location.value, scopes: Array.from(slot.scopes, ({ object }) => object) };
  });
  Reflect.deleteProperty(globalThis, Symbol.for(HANDOVER));
  return reflection;
}

/** The address and the text of a script that Node has loaded. It takes a pass over all of them. */
export function loadedScript(scriptId: string): { url: string; code: string } | undefined {
  return inSession((post, session) => {
    let url = "";
    session.on("Debugger.scriptParsed", ({ params }) => {
      if (params.scriptId === scriptId) url = params.url;
    });
    post("Debugger.enable");
    const { scriptSource } = post<Debugger.GetScriptSourceReturnType>("Debugger.getScriptSource", { scriptId });
    return { url, code: scriptSource };
  });
}

function inSession<T>(work: (post: Post, session: Session) => T): T | undefined {
  let session: Session | undefined;
  const post: Post = <Result>(method: string, parameters = {}) => {
    let answer: unknown;
    // A session on its own thread answers before `post` returns.
    session!.post(method, parameters, (_, result) => (answer = result));
    return answer as Result;
  };
  try {
    session = new (require("node:inspector").Session)() as Session;
    session.connect();
    return work(post, session);
  } catch {
    return undefined;
  } finally {
    session?.disconnect();
  }
}
