// The classes behind `expect.instance`, `expect.view` and the like. `stand-ins.ts` lists the functions.
import { addFields, type Shape } from "./shape.js";

/**
 * An inert description of a value that has no literal, made by `expect.instance` and its
 * siblings. It equals the values that it describes.
 */
export class StandIn {
  // Private, because a stand-in's own properties count as those of the value that it describes.
  readonly #describe: () => Shape;

  /** @internal */
  constructor(describe: () => Shape) {
    this.#describe = describe;
  }

  /** @internal */
  static shapeOf(standIn: StandIn): Shape {
    return addFields(standIn.#describe(), standIn);
  }
}

/**
 * The type of a stand-in: its own where that will do, and otherwise the one that is declared for its
 * place, as in `expect<Order>({ id: expect.some("uuid") })`. The compiler infers `Declared`.
 */
export type Fitting<Own, Declared> = { type: Own } extends { type: Declared } ? Own : Declared;

/** The `self` of an `expect.cyclic`: a pointer to a value that is still being built. */
export class Loop {
  target: unknown;

  /** Points it at the finished value. */
  close(target: unknown): this {
    for (let next = target; next instanceof Loop; next = next.target) {
      if (next === this) {
        throw new TypeError(
          "expect.cyclic() must return a value that holds `self`, not `self` alone.",
        );
      }
    }
    this.target = target;
    return this;
  }
}

/** What `expect.ignored()` returns. It is a matcher too, so it works inside Vitest's. */
export class Ignored {
  readonly $$typeof: symbol = Symbol.for("jest.asymmetricMatcher");

  asymmetricMatch(): boolean {
    return true;
  }

  toString(): string {
    return "Ignored";
  }
}

/** What `expect.view` returns. */
export class View {
  readonly name: string | undefined;
  readonly content: unknown;

  constructor(name: string | undefined, content: unknown) {
    this.name = name;
    this.content = content;
  }
}

/** Text or bytes that a golden file holds as they are. Made by `raw`. */
export class Raw {
  readonly content: string | Uint8Array;

  constructor(content: string | Uint8Array) {
    this.content = content;
  }
}

export function isStandIn(value: unknown): boolean {
  return value instanceof StandIn || value instanceof Ignored || value instanceof View;
}

/** The value that `expect.cyclic` or its parameter stands for; any other value as it is. */
export function unwrapLoop(value: unknown): unknown {
  try {
    while (value instanceof Loop) value = value.target;
    return value;
  } catch (error) {
    // `instanceof` throws on a revoked proxy. Throw later instead, when the value's path is known.
    return new StandIn(() => {
      throw error;
    });
  }
}
