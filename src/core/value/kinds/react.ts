// React elements, written as `expect.element`.
import {
  findProperty,
  hasMethod,
  isObject,
  makeShape,
  type Kind,
  type KindFamily,
  type Shape,
} from "../shape.js";
import { StandIn, type Fitting } from "../stand-in.js";
import { call } from "../tree.js";

interface ReactElement {
  $$typeof?: unknown;
  type: unknown;
  props: unknown;
  key: unknown;
}

/** What `memo`, `forwardRef`, `lazy` and `createContext` return. */
interface Wrapper {
  $$typeof?: unknown;
  displayName?: string;
  name?: string;
  type?: Wrapper;
  render?: Wrapper;
}

const ELEMENT_TAGS: readonly unknown[] = [
  Symbol.for("react.element"),
  Symbol.for("react.transitional.element"),
];

/** A wrapped component is shown as `memo(Row)`, without the state that React hangs on it. */
function wrapperName(type: Wrapper | undefined): string {
  if (typeof type?.$$typeof !== "symbol") {
    return type?.displayName ?? type?.name ?? "";
  }
  const wrapper = type.$$typeof.description?.replace("react.", "").replace("_ref", "Ref");
  return `${wrapper}(${type.displayName ?? wrapperName(type.type ?? type.render)})`;
}

const elementKind: Kind = {
  name: "ReactElement",
  whyNotRebuildable: () => "belongs to a DOM or to React",
  read({ type, props, key }: ReactElement) {
    const isWrapper = isObject(type) && typeof findProperty(type, "$$typeof")?.value === "symbol";
    const shown = isWrapper && !hasMethod(type, "asymmetricMatch");
    return {
      named: {
        type: shown ? wrapperName(type) : type,
        props,
        ...(key === null || key === undefined ? {} : { key }),
      },
    };
  },
  spell: (parts) =>
    call(
      "expect.element",
      ...["type", "props", "key"].flatMap((key) => {
        const part = parts.take(key);
        return part === undefined ? [] : [part];
      }),
    ),
};

/** An element is a plain object with a tag, so no class gives it away. `undefined` for any other object. */
export function elementShape(value: object): Shape | undefined {
  if (!ELEMENT_TAGS.includes((value as ReactElement).$$typeof)) return undefined;
  return makeShape(elementKind, elementKind.read(value as never));
}

/**
 * Stands for a React element. `type` is a tag's name, or a component or its `expect.fn`.
 *
 * @example
 * expect(expect.element("b", { children: "Hi" })).equal(createElement("b", null, "Hi"));
 */
function element<Declared>(
  type: unknown,
  props: unknown = {},
  key?: unknown,
): Fitting<StandIn, Declared> {
  return new StandIn(() =>
    makeShape(elementKind, elementKind.read({ type, props, key } as never)),
  ) as never;
}

export const reactFamily = { standIns: { element } } satisfies KindFamily;
