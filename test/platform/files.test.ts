import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import {
  passesDanglingLink,
  readBytes,
  readFolder,
  realPath,
  repositoryOf,
} from "../../src/platform/files.js";

const top = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "autogold-disk-")));
const at = (path: string) => join(top, path);
fs.mkdirSync(at("repo/.git"), { recursive: true });
fs.mkdirSync(at("repo/src"));
fs.writeFileSync(at("repo/src/a.txt"), "a");
for (const [link, target] of Object.entries({
  "repo/src/live": "a.txt",
  "repo/folder": "src",
  "repo/dangling": "../outside/new.txt",
  "repo/chain": "dangling",
  "repo/no-folder": "../elsewhere",
  "repo/loop": "loop",
  "repo/detour": "missing/../detour",
  "repo/ping": "missing/../pong",
  "repo/pong": "missing/../ping",
}))
  fs.symlinkSync(target, at(link));
afterAll(() => fs.rmSync(top, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

test.each([
  ["repo/src/live", "repo/src/a.txt", false],
  ["repo/folder/new/b.txt", "repo/src/new/b.txt", false],
  ["repo/dangling", "outside/new.txt", true],
  ["repo/chain", "outside/new.txt", true],
  ["repo/no-folder/x/b.txt", "elsewhere/x/b.txt", true],
  ["repo/loop", "repo/loop", false],
])("a write to %s lands at %s", (path, real, isDangling) => {
  expect([realPath(at(path)), passesDanglingLink(at(path))]).toEqual([at(real), isDangling]);
});

test.each(["repo/detour", "repo/ping"])("%s leads back to itself, which is an error", (path) => {
  expect(() => realPath(at(path))).toThrow("loop of links");
});

test("the repository is the nearest folder with .git", () => {
  expect(repositoryOf(at("repo/src"))).toBe(at("repo"));
});

test("a link in a folder is neither a file nor a folder", () => {
  expect(readFolder(at("repo/src"))).toMatchObject([
    { name: "a.txt", type: "file", size: 1 },
    { name: "live", type: "other" },
  ]);
});

test("a test's mocks of fs are not called, and stay in place", () => {
  const names = ["statSync", "readFileSync", "existsSync", "readlinkSync"] as const;
  const mocks = names.map((name) => vi.spyOn(fs, name).mockReturnValue(undefined));
  expect(String(readBytes(at("repo/src/a.txt")))).toBe("a");
  expect(readBytes(at("repo/src/missing"))).toBeUndefined();
  expect(realPath(at("repo/chain"))).toBe(at("outside/new.txt"));
  expect(mocks.flatMap((mock) => mock.mock.calls)).toEqual([]);
  expect(names.map((name) => fs[name])).toEqual(mocks);
});
