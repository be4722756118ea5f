import { instance } from "./instance.js";
import { formData } from "./kinds/collections.js";
import { markup } from "./kinds/dom.js";
import { fn, opaque } from "./kinds/opaque.js";
import { element } from "./kinds/react.js";
import { Ignored, Loop } from "./stand-in.js";

/**
 * Stands for a value that contains itself. `self` is that value.
 *
 * @example
 * expect(expect.cyclic((self) => ({ id: 1, next: self }))).equal(ring);
 */
function cyclic(build: (self: unknown) => unknown): unknown {
  const loop = new Loop();
  return loop.close(build(loop));
}

/**
 * Stands for any value. The property that holds it must still be there.
 *
 * @example
 * expect({ id: expect.ignored(), name: "Jane" }).equal(user);
 */
function ignored(): unknown {
  return new Ignored();
}

/** The calls that spell values which have no literal. They hang on `expect`. */
export const standIns = { cyclic, element, fn, formData, ignored, instance, markup, opaque };
