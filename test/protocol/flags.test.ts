import { expect, test } from "vitest";
import { flagsAsWritten, misspelledFlags, readFlags } from "../../src/protocol/flags.js";
import { checkOptions } from "../../src/main/plugin/options.js";

const read = (line: string, env = {}, hasUpdate = false) =>
  readFlags(line.split(" ").filter(Boolean), env, hasUpdate);

test.for([
  ["", {}],
  ["-u", { update: "all" }],
  ["--update=new --clean", { update: "new", clean: true }],
  ["--update new", { update: "new" }],
  ["--review --fail-on-update", { review: true, failOnUpdate: true }],
  ["--stabilize", { stabilize: true, update: "all" }],
  ["--stabilize 10 --update=new", { stabilize: 10, update: "new" }],
  ["--fail-on-unused", { failOnUnused: true }],
  // Other tools read their own arguments from the same place.
  ["--port 80 --clean", { clean: true }],
  ["anything -t", {}],
] as const)("reads %j", ([line, flags]) => {
  expect(read(line)).toEqual(flags);
});

test.for([
  ["--update a.test.ts", /"a.test.ts" comes after "--"/],
  ["a.test.ts --clean", /"a.test.ts" comes after "--"/],
  ["--clean -t title", /"-t" comes after "--"/],
  ["--clean --shard=1/2", /"--shard=1\/2" comes after "--"/],
  ["-u --claen", /Did you mean --clean/],
  ["--fail-on-unsed -u", /Did you mean --fail-on-unused/],
  ["--clean=false", /takes no value/],
  ["--stabilize=1", /--stabilize takes a whole number from 2 to 50, but got "1"/],
  ["--stabilize 99", /from 2 to 50, but got "99"/],
  ["--review --stabilise", /Did you mean --stabilize/],
  ["--stabilize --update=none", /Use one of the two/],
  ["--update=some", /takes "all", "new" or "none"/],
  ["--clean --fail-on-unused", /Use one of the two/],
] as const)("rejects %j", ([line, message]) => {
  expect(() => read(line)).toThrow(message);
});

test("rejects an ignored filter, however the update was asked for", () => {
  expect(() => read("a.test.ts", {}, true)).toThrow(/comes after "--"/);
  expect(() => read("a.test.ts", { AUTOGOLD_UPDATE: "1" })).toThrow(/comes after "--"/);
});

test.for([
  ["AUTOGOLD_UPDATE", "1", { update: "all" }],
  ["AUTOGOLD_UPDATE", "new", { update: "new" }],
  ["AUTOGOLD_UPDATE", "0", {}],
  ["AUTOGOLD_CLEAN", "TRUE", { clean: true }],
  ["AUTOGOLD_CLEAN", "false", {}],
  ["AUTOGOLD_CLEAN", "", {}],
  ["AUTOGOLD_STABILIZE", "1", { stabilize: true, update: "all" }],
  ["AUTOGOLD_STABILIZE", "10", { stabilize: 10, update: "all" }],
  ["AUTOGOLD_REVIEW", "1", { review: true }],
  ["AUTOGOLD_FAIL_ON_UPDATE", "1", { failOnUpdate: true }],
  ["AUTOGOLD_FAIL_ON_UNUSED", "1", { failOnUnused: true }],
] as const)("reads %s=%s", ([name, value, flags]) => {
  expect(read("", { [name]: value })).toEqual(flags);
});

test("a variable's odd value is not guessed at", () => {
  expect(() => read("", { AUTOGOLD_CLEAN: "no" })).toThrow(/AUTOGOLD_CLEAN takes 1 or 0/);
});

test.for(["", "1", "51", "2.5", "1e1", "many"])("--stabilize=%s is no number of runs", (text) => {
  expect(() => read(`--stabilize=${text}`)).toThrow("takes a whole number from 2 to 50");
});

test("a flag that only resembles ours may be the suite's own", () => {
  expect(read("--preview")).toEqual({});
  expect(misspelledFlags(["--preview", "--review", "--other"])).toEqual([
    'There is no flag "--preview". Did you mean --review?',
  ]);
});

test("lists the flags and variables that are in use, as they were written", () => {
  const env = { AUTOGOLD_CLEAN: "1", AUTOGOLD_UPDATE: "none", AUTOGOLD_REVIEW: "0" };
  expect(flagsAsWritten(["run", "-u", "--reporter=dot", "--fail-on-update"], env)).toEqual([
    "-u",
    "--fail-on-update",
    "AUTOGOLD_CLEAN=1",
  ]);
});

test("a flag on either side of -- wins over a variable", () => {
  expect(read("--update=new", { AUTOGOLD_UPDATE: "1" })).toEqual({ update: "new" });
  expect(read("", { AUTOGOLD_UPDATE: "1" }, true)).toEqual({});
});

test.for([
  [{ update: true }, /a committed config must not decide/],
  [{ clean: true }, /a committed config must not decide/],
  [{ dir: "." }, /a folder of its own/],
  [{ dir: "x/../.." }, /a folder of its own/],
  [{ dir: "/goldens" }, /a folder of its own/],
  [{ format: "prettier" }, /must be a function/],
  [{ folder: "x" }, /Its settings are: dir, beside, format/],
] as const)("the plugin rejects %j", ([options, message]) => {
  expect(() => checkOptions(options as object)).toThrow(message);
});
