import { expect, test } from "vitest";
import { trials } from "./study.js";

// The whole study takes a minute or two: `npm run study`.
test(
  "a sample of the study names nine regressions in ten, in a short summary",
  { tags: "slow" },
  () => {
    const all = [1, 2].flatMap(trials);
    expect(all.filter(({ isNamed }) => isNamed).length / all.length).toBeGreaterThan(0.9);
    expect(Math.max(...all.map(({ lines }) => lines.length))).toBeLessThanOrEqual(42);
    expect(Math.max(...all.map(({ clean }) => clean.changeCount))).toBeLessThanOrEqual(6);
  },
);
