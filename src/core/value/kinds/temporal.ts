// The classes of Temporal, whether the engine's or a polyfill's.
import { makeShape, type Content, type Kind, type KindFamily, type Shape } from "../shape.js";
import { StandIn } from "../stand-in.js";
import { call } from "../tree.js";
import { fieldsArgument } from "./arguments.js";

const FRACTIONS = ["milliseconds", "microseconds", "nanoseconds"];
const UNITS = ["years", "months", "weeks", "days", "hours", "minutes", "seconds", ...FRACTIONS];

type TemporalValue = Record<string, number> & { toString(): string };

/** The text of a duration cannot tell 1,000 milliseconds from a second, so its units are read. */
function readDuration(duration: TemporalValue): Content {
  if (FRACTIONS.every((unit) => Math.abs(duration[unit]) < 1000)) {
    return { atom: duration.toString() };
  }
  const units = UNITS.filter((unit) => duration[unit] !== 0);
  return { named: Object.fromEntries(units.map((unit) => [unit, duration[unit]])) };
}

/** The global class with this name, such as `Temporal.Instant`. A polyfill need not be global. */
function globalTemporal(name: string): { from(content: unknown): unknown } | undefined {
  return (globalThis as { Temporal?: Record<string, never> }).Temporal?.[name.split(".")[1]];
}

function shapeOf(kind: Kind, content: unknown): Shape {
  return typeof content === "string"
    ? makeShape(kind, { atom: content })
    : makeShape(kind, {}, fieldsArgument(content));
}

function temporalKind(type: string): Kind {
  const name = `Temporal.${type}`;
  const kind: Kind = {
    name,
    isHosted: true,
    read:
      type === "Duration" ? readDuration : (value: TemporalValue) => ({ atom: value.toString() }),
    spell(parts) {
      const keys = parts.atom ? [] : UNITS;
      const taken = keys.map((key) => parts.take(key));
      const content = parts.atom || {
        type: "fields" as const,
        keys: keys.filter((_, i) => taken[i] !== undefined),
        values: taken.filter((part) => part !== undefined),
      };
      return globalTemporal(name)
        ? call(`${name}.from`, content)
        : call("expect.instance", name, content);
    },
    whyNotRebuildable: () =>
      globalTemporal(name) ? undefined : `is a ${name} from a polyfill that is not global`,
    builders: {
      [`${name}.from`](content) {
        const shape = shapeOf(kind, content);
        return globalTemporal(name)?.from(content) ?? new StandIn(() => shape);
      },
    },
  };
  return kind;
}

const TEMPORAL_KINDS: readonly Kind[] = [
  "Duration",
  "Instant",
  "PlainDate",
  "PlainDateTime",
  "PlainMonthDay",
  "PlainTime",
  "PlainYearMonth",
  "ZonedDateTime",
].map(temporalKind);

/** What `expect.instance(className, content)` stands for, if that is a class of Temporal. */
export function temporalShape(className: string | null, content: unknown): Shape | undefined {
  const kind = TEMPORAL_KINDS.find(({ name }) => name === className);
  return kind && shapeOf(kind, content);
}

export const temporalFamily = {
  kinds: TEMPORAL_KINDS,
  // A polyfill's class may have any name, but its tag is the standard's.
  kindOfPrototype: (_prototype, _name, tag) => TEMPORAL_KINDS.find(({ name }) => name === tag),
} satisfies KindFamily;
