// What only V8's inspector can see: private fields, the parts of a proxy, and closures.
import type { Runtime, Session } from "node:inspector";
import { builtin, hasInspector, need } from "./host.js";
import { fileOf } from "./stack.js";

interface Inspector {
  session: Session;
  /** Carries values between this code and the inspector, which only knows ids. */
  box: { value?: unknown };
  boxId: string | undefined;
}

let inspector: Inspector | undefined;

/** Node's session goes through `JSON.stringify`, which obeys a `toJSON` that a test has planted. */
function withNativeJson(post: () => void): void {
  const planted = [Object.prototype, Array.prototype].flatMap((owner) => {
    const property = Object.getOwnPropertyDescriptor(owner, "toJSON");
    return property && Reflect.deleteProperty(owner, "toJSON") ? [{ owner, property }] : [];
  });
  try {
    post();
  } finally {
    for (const { owner, property } of planted) Object.defineProperty(owner, "toJSON", property);
  }
}

/** An in-process session answers before `post` returns. */
function ask<T>(session: Session, method: string, params: object): T {
  let answer: unknown;
  let failure: Error | null = new Error("the inspector did not answer");
  withNativeJson(() =>
    session.post(method, params, (error, result) => {
      failure = error;
      answer = result;
    }),
  );
  if (failure) throw failure;
  return answer as T;
}

function connect(): Inspector {
  const session = new (need(hasInspector ? builtin?.("node:inspector") : undefined).Session)();
  session.connect();
  // In a vm pool our own global object is not the one that the inspector evaluates in.
  const main = need(builtin?.("node:vm")).runInThisContext("globalThis") as Record<string, unknown>;
  const box = {};
  main.__autogoldBox = box;
  try {
    const { result } = ask<Runtime.EvaluateReturnType>(session, "Runtime.evaluate", {
      expression: "__autogoldBox",
    });
    return { session, box, boxId: result.objectId };
  } finally {
    delete main.__autogoldBox;
  }
}

interface Properties extends Runtime.GetPropertiesReturnType {
  privateProperties?: Runtime.PropertyDescriptor[];
}

type Remote = Runtime.RemoteObject | undefined;

/**
 * Looks into an object. `choose` gets its properties as the inspector lists them, and picks those to
 * bring back as live values. The inspector names objects only by ids, so values travel through `box`:
 * the object goes in, the inspector takes it out and lists it, and puts the chosen ones back.
 */
function look(
  object: object,
  choose: (own: Properties, list: (remote: Remote) => Properties) => Remote[],
): unknown[] {
  const { session, box, boxId } = (inspector ??= connect());
  const objectGroup = "autogold";
  const callOnBox = (source: string, args: object[]): Runtime.RemoteObject =>
    ask<Runtime.CallFunctionOnReturnType>(session, "Runtime.callFunctionOn", {
      objectId: boxId,
      functionDeclaration: source,
      arguments: args,
      objectGroup,
    }).result;
  const list = (remote: Remote, nonIndexedPropertiesOnly = false): Properties =>
    ask(session, "Runtime.getProperties", {
      objectId: remote?.objectId,
      ownProperties: true,
      nonIndexedPropertiesOnly,
    });
  try {
    box.value = object;
    const chosen = choose(list(callOnBox("function () { return this.value }", []), true), list);
    callOnBox(
      "function (...values) { this.value = values }",
      chosen.map((remote) => ({
        objectId: remote?.objectId,
        unserializableValue: remote?.unserializableValue,
        value: remote?.value as unknown,
      })),
    );
    return box.value as unknown[];
  } finally {
    box.value = undefined;
    ask(session, "Runtime.releaseObjectGroup", { objectGroup });
  }
}

const slot = ({ internalProperties }: Properties, name: string): Remote =>
  internalProperties?.find((property) => property.name === `[[${name}]]`)?.value;

/** The `#private` fields of an object, those of its base classes first. */
export function readPrivateFields(object: object): [string, unknown][] {
  let fields: Runtime.PropertyDescriptor[] = [];
  const values = look(object, ({ privateProperties = [] }) => {
    fields = privateProperties.filter((field) => field.value);
    return fields.map((field) => field.value);
  });
  return fields.map((field, i) => [field.name, values[i]]);
}

export function readProxy(proxy: object): [target: object, handler: ProxyHandler<object>] {
  return look(proxy, (own) => [slot(own, "Target"), slot(own, "Handler")]) as [object, object];
}

/** The functions that a wrapper has in its nearest closure, among them the one that it wraps. */
export function readWrapped(wrapper: object): unknown[] {
  return look(wrapper, (own, list) => {
    const scopes = slot(own, "Scopes");
    const all = scopes ? list(scopes).result.map(({ value }) => value) : [];
    const nearest = all.slice(
      0,
      all.findIndex((scope) => scope?.description?.startsWith("Closure")) + 1,
    );
    const variables = nearest.flatMap((scope) => list(scope).result);
    return variables.map(({ value }) => value).filter((value) => value?.type === "function");
  });
}

const scripts = new Map<string, string>();

/** Only the debugger tells the names of scripts, and it reads them all to do so. */
function listScripts(session: Session, whileEnabled?: () => void): void {
  const note = ({ params }: { params: { scriptId: string; url: string } }): void =>
    void scripts.set(params.scriptId, params.url);
  session.on("Debugger.scriptParsed", note);
  try {
    ask(session, "Debugger.enable", {});
    whileEnabled?.();
  } finally {
    ask(session, "Debugger.disable", {});
    session.off("Debugger.scriptParsed", note);
  }
}

/** The name of the script that defines a function, or the one that it is bound to. */
export function readScript(definition: object): string {
  let id: string | undefined;
  look(definition, (own, list) => {
    while (slot(own, "TargetFunction")) own = list(slot(own, "TargetFunction"));
    id = (slot(own, "FunctionLocation")?.value as { scriptId?: string } | undefined)?.scriptId;
    return [];
  });
  if (id !== undefined && inspector && !scripts.has(id)) listScripts(inspector.session);
  return scripts.get(id ?? "") ?? "";
}

/** The code that V8 compiled for a file; `undefined` if there is no inspector, or several versions. */
export function readScriptSource(file: string): string | undefined {
  const sources = new Set<string>();
  try {
    const { session } = (inspector ??= connect());
    listScripts(session, () => {
      for (const [scriptId, url] of scripts) {
        if (fileOf(url) !== file) continue;
        const answer = ask<{ scriptSource: string }>(session, "Debugger.getScriptSource", {
          scriptId,
        });
        sources.add(answer.scriptSource);
      }
    });
  } catch {
    return undefined;
  }
  return sources.size === 1 ? [...sources][0] : undefined;
}
