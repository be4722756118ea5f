// Objects that hold one value: Date, RegExp, URL and boxed primitives.
import type { Kind, KindFamily } from "../shape.js";
import { quoted } from "../../base/text.js";
import { call, code, name, type Tree } from "../tree.js";
import { textArgument } from "./arguments.js";

const { getTime, toISOString } = Date.prototype;

/** The time of a date, whatever its class overrides. The built-in method refuses a proxy, whose own is called. */
export function timeOf(date: Date): number {
  try {
    return getTime.call(date);
  } catch {
    return date.getTime();
  }
}

const scratchDate = new Date(0);

const FAKE_DATE_CLASSES = ["ClockDate", "MockDate", "Date"];

const dateKind: Kind = {
  name: "Date",
  // Fake timers make each date with a subclass, and give it a `constructor` of its own.
  hidesSubclass: (className) => FAKE_DATE_CLASSES.includes(className),
  isMadeByConstructor: (key) => key === "constructor",
  read(date: Date) {
    const time = scratchDate.setTime(timeOf(date));
    return { atom: Number.isNaN(time) ? "" : toISOString.call(scratchDate) };
  },
  spell: ({ atom }) => call("new Date", atom || name("NaN")),
  builders: {
    "new Date"(time) {
      if (typeof time === "number") return new Date(time);
      const date = new Date(textArgument(time));
      if (Number.isNaN(date.getTime())) throw new TypeError("expected a date");
      return date;
    },
  },
};

// TypeScript rejects some patterns that JavaScript allows, such as `\1` with no group.
const MAY_FAIL_TYPE_CHECK = /\\[\dkpPc]|\\u(?![\da-f]{4})|\\x(?![\da-f]{2})/i;

/** The call that makes the same pattern as a literal. */
export function constructedRegExp(literal: string): Tree {
  const end = literal.lastIndexOf("/");
  const flags = literal.slice(end + 1);
  return call("new RegExp", literal.slice(1, end), ...(flags ? [flags] : []));
}

const regExpKind: Kind = {
  name: "RegExp",
  isMadeByConstructor: (key) => key === "lastIndex",
  read: ({ source, flags, lastIndex }: RegExp) => ({
    atom: `/${source}/${flags}`,
    named: lastIndex === 0 ? undefined : { lastIndex },
  }),
  spell({ atom }) {
    const end = atom.lastIndexOf("/");
    const source = atom.slice(1, end);
    const flags = atom.slice(end + 1);
    const bare = source.replace(/["'\\]/g, "");
    const needsEscapes = quoted(bare).length > bare.length + 2;
    const isChecked = /[uv]/.test(flags);
    if (!needsEscapes && (isChecked || !MAY_FAIL_TYPE_CHECK.test(source))) {
      return code(atom);
    }
    return constructedRegExp(atom);
  },
  builders: {
    "new RegExp": (source, flags = "") => new RegExp(textArgument(source), textArgument(flags)),
  },
};

const urlKind: Kind = {
  name: "URL",
  isHosted: true,
  read: (url: URL) => ({ atom: url.href }),
  spell: ({ atom }) => call("new URL", atom),
  builders: { "new URL": (href) => new URL(textArgument(href)) },
};

function boxedKind(
  type: { name: string; prototype: { valueOf(): unknown } },
  callee: string,
): Kind {
  return {
    name: type.name,
    coerces: true,
    isIndexed: type === String,
    read: (boxed: object) => ({ items: [type.prototype.valueOf.call(boxed)] }),
    spell: (parts) => call(callee, ...parts.items),
    builders: { [callee]: (value) => Object(value) as unknown },
  };
}

export const scalarFamily = {
  kinds: [
    dateKind,
    regExpKind,
    urlKind,
    boxedKind(String, "new String"),
    boxedKind(Number, "new Number"),
    boxedKind(Boolean, "new Boolean"),
    boxedKind(BigInt, "Object"),
    boxedKind(Symbol, "Object"),
  ],
} satisfies KindFamily;
