// Functions, classes and mocks, written as `expect.fn`. Their code is not compared, only their names.
import { givenMockName, isMock, type Mock } from "../../../vitest-adapter/functions.js";
import { nameWithoutCount } from "../libraries.js";
import { functionName, makeShape, type Kind, type KindFamily, type Shape } from "../shape.js";
import { StandIn, type Fitting } from "../stand-in.js";
import { fieldsArgument, textArgument } from "./arguments.js";
import { callWithNameAndFields } from "./opaque.js";

const functionKind: Kind = {
  name: "Function",
  read(value: object) {
    const calls = isMock(value) ? value.mock.calls : [];
    return {
      atom: functionName(value),
      named: calls.length > 0 ? { calls } : undefined,
    };
  },
  spell: (parts) => callWithNameAndFields("expect.fn", parts),
  respell(shape, value: object, model, mode) {
    const showsResults = model
      ? model.keys.some((key) => key === "results" || key === "mockName")
      : mode.showsResults;
    if (showsResults && isMock(value)) return shapeWithResults(value);
    const atom = nameWithoutCount(value, shape.atom);
    // A snapshot that has the name with its count is compared by that, and `print` shows it.
    const dropsCount = model ? model.atom !== shape.atom : mode.isStoring || mode.isWant;
    return dropsCount && atom !== shape.atom ? { ...shape, atom } : shape;
  },
  whyNotRebuildable: () => "is a function",
};

export function functionShape(value: object): Shape {
  return makeShape(functionKind, functionKind.read(value as never));
}

/** A mock with all that Vitest's snapshots show of it: its calls, their results, and its `mockName`. */
function shapeWithResults(mock: Mock): Shape {
  const { calls, results } = mock.mock;
  const [atom, mockName] = [functionName(mock), givenMockName(mock)];
  const isNamed = mockName !== undefined && mockName !== atom;
  const named = { ...(isNamed && { mockName }), ...(calls.length > 0 && { calls, results }) };
  return makeShape(functionKind, { atom }, named);
}

/**
 * Stands for a function with this name. For a mock that has been called, `fields` holds its
 * `calls`, and its `results` if those are to be compared too.
 *
 * @example
 * expect({ round: expect.fn("round") }).equal({ round: Math.round });
 */
function fn<Declared>(name = "", fields?: object): Fitting<StandIn, Declared> {
  const content = { atom: textArgument(name) };
  const holder = fieldsArgument(fields);
  return new StandIn(() => makeShape(functionKind, content, holder)) as never;
}

export const functionFamily = { standIns: { fn } } satisfies KindFamily;
