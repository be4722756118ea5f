// The list of all stand-ins, and the few that belong to no kind of value.
import { blockText } from "../base/text-block.js";
import { view } from "./view.js";
import { instance } from "./instance.js";
import { isTemplate } from "./kinds/arguments.js";
import { KIND_STAND_INS } from "./kinds/index.js";
import { anyOrder } from "./placeholders/any.js";
import { some } from "./placeholders/some.js";
import { Ignored, Loop, type Fitting } from "./stand-in.js";

/**
 * Stands for a value that contains itself. `self` is that value.
 *
 * @example
 * expect(expect.cyclic((self) => ({ id: 1, next: self }))).equal(ring);
 */
function cyclic<Declared>(build: (self: unknown) => unknown): Fitting<unknown, Declared> {
  const loop = new Loop();
  return loop.close(build(loop)) as never;
}

/**
 * Stands for any value. The property that holds it must still be there.
 *
 * @example
 * expect({ id: expect.ignored(), name: "Jane" }).equal(user);
 */
function ignored<Declared>(): Fitting<unknown, Declared> {
  return new Ignored() as never;
}

/**
 * A string of several lines, indented with the code around it. The opening line break, the closing
 * line and the indentation that the other lines share are dropped; a final newline is a blank line.
 *
 * @example
 * expect(expect.text`
 *   first
 *     second
 * `).equal("first\n  second");
 */
function text<Declared>(
  strings: TemplateStringsArray,
  ...values: unknown[]
): Fitting<string, Declared> {
  if (!isTemplate(strings)) throw new TypeError("expect.text is a tag: write expect.text`…`.");
  return blockText(strings.raw, values) as never;
}

/**
 * The calls that spell values which have no literal. They hang on `expect`, and a golden may call them.
 * One that describes a kind of value comes from that kind's file. Any other takes a line here.
 */
export const standIns = {
  ...KIND_STAND_INS,
  anyOrder,
  cyclic,
  ignored,
  instance,
  some,
  text,
  view,
};

/** Whether `expect.name` is one of ours. `root` and `path` need the project's root, so they are not in the table. */
export const isStandInName = (name: string): boolean =>
  Object.hasOwn(standIns, name) || name === "root" || name === "path";
