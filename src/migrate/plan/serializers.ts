// Decides where the rule `serializer(…)` goes, for each of the user's serializers that a converted
// snapshot needs: beside the call that adds it, or in a new setup file if the config lists it.
import { toJson } from "../../platform/json.js";
import type { ts } from "../../syntax/typescript.js";
import { REASONS } from "../reasons.js";
import type { SerializerOption, SerializerOrigin } from "../run/snapshot-call.js";
import { withSetupFile } from "../source/config-serializers.js";
import type { ModuleSyntax } from "../source/module-syntax.js";
import { serializerCallAt } from "../source/serializer-calls.js";
import type { ObservedCall, PlanInput } from "./plan-input.js";

/** The place in the user's code that gives Vitest a serializer. */
export type SerializerSource = {
  /** The same text for the same place. */
  readonly id: string;
  readonly file: string;
} & (
  | { readonly type: "call"; readonly call: ts.CallExpression; readonly syntax: ModuleSyntax }
  | { readonly type: "option"; readonly option: SerializerOption }
);

function findSource(
  origin: SerializerOrigin,
  option: SerializerOption | undefined,
  input: PlanInput,
): SerializerSource | undefined {
  if (origin === "unknown") return undefined;
  if (origin === "option") {
    const config = option && input.editableModule(option.configFile);
    if (!config || !withSetupFile(option, config.text, true)) return undefined;
    return { type: "option", id: toJson(option), file: option.configFile, option };
  }
  const syntax = input.editableModule(origin.file);
  const call = syntax && serializerCallAt(origin, syntax);
  return (
    call && { type: "call", id: `${origin.file}:${call.end}`, file: origin.file, call, syntax }
  );
}

/** Gives the sources of the serializers that some calls need, or the reason why one cannot get its rule. */
export function serializerFinder(
  input: PlanInput,
): (calls: readonly ObservedCall[]) => SerializerSource[] | string {
  const known = new Map<string, SerializerSource | undefined>();
  return (calls) => {
    const sources: SerializerSource[] = [];
    for (const { serializers = [], run } of calls) {
      for (const origin of serializers) {
        const key = toJson([origin, run.serializerOption]);
        if (!known.has(key)) known.set(key, findSource(origin, run.serializerOption, input));
        const source = known.get(key);
        if (!source) return REASONS.serializer;
        const reason = input.barredSerializers.get(source.id);
        if (reason) return reason;
        sources.push(source);
      }
    }
    return sources;
  };
}
