import { test } from "vitest";
import { expectFile } from "vitest-autogold";

test("a test file above the root", () => expectFile(1));
