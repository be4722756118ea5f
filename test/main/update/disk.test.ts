// The faults of disks that this machine may not have, through a mocked fs.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { writeAtomically } from "../../../src/main/update/disk.js";
import { findMisspelled, planRename } from "../../../src/main/update/letter-case.js";

vi.mock("node:fs", { spy: true });

const root = fs.mkdtempSync(join(tmpdir(), "autogold-"));
afterEach(() => {
  vi.resetAllMocks();
  for (const name of fs.readdirSync(root)) fs.rmSync(join(root, name), { recursive: true });
});
afterAll(() => fs.rmdirSync(root));

const failWith = (code) => () => {
  throw Object.assign(new Error(code), { code });
};

test("a write outlasts a busy file, and a disk that keeps no mode", () => {
  const file = join(root, "a.ts");
  fs.writeFileSync(file, "old");
  vi.mocked(fs.renameSync)
    .mockImplementationOnce(failWith("EPERM"))
    .mockImplementationOnce(failWith("EBUSY"));
  vi.mocked(fs.fchmodSync).mockImplementation(failWith("EPERM"));
  writeAtomically(file, "new", true);
  expect([fs.readdirSync(root), fs.readFileSync(file, "utf8")]).toEqual([["a.ts"], "new"]);

  vi.mocked(fs.renameSync).mockImplementationOnce(failWith("ENOSPC"));
  expect(() => writeAtomically(file, "newer", true)).toThrow("ENOSPC");
  expect([fs.readdirSync(root), fs.readFileSync(file, "utf8")]).toEqual([["a.ts"], "new"]);
});

test("a golden that is found under another case gets the case of its title", async () => {
  fs.writeFileSync(join(root, "loads.golden"), "1");
  const usedGoldens = [join(root, "Loads.golden")];
  expect(findMisspelled(usedGoldens, root)).toEqual([]);
  vi.mocked(fs.existsSync).mockReturnValue(true);
  expect(findMisspelled([...usedGoldens, join(root, "loads.golden")], root)).toEqual([]);
  await planRename(findMisspelled(usedGoldens, root)[0]).apply();
  expect(fs.readdirSync(root)).toEqual(["Loads.golden"]);
});
