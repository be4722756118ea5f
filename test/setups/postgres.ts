// A PostgreSQL server of the tests' own, on loopback, with its data in a temporary folder.
import { execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = "/usr/lib/postgresql";

function findPrograms() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN) : [];
  const folders = [
    ...versions.map((one) => join(DEBIAN, one, "bin")),
    ...process.env.PATH.split(delimiter),
  ];
  return folders.find((folder) => existsSync(join(folder, "initdb")));
}

function install() {
  if (process.getuid?.() !== 0 || !existsSync("/usr/bin/apt-get"))
    throw new Error("These tests need PostgreSQL. Install it, and put initdb on the PATH.");
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  execFileSync("apt-get", ["update"], { env });
  execFileSync("apt-get", ["install", "-y", "--no-install-recommends", "postgresql"], { env });
  return findPrograms();
}

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startPostgres() {
  const programs = findPrograms() ?? install();
  const home = mkdtempSync(join(tmpdir(), "autogold-postgres-"));
  // The server refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const user = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  if (user) chownSync(home, user.uid, user.gid);
  const run = (name, ...args) =>
    execFileSync(join(programs, name), ["-D", "data", ...args], { cwd: home, ...user });
  const port = await freePort();
  run("initdb", "--auth=trust", "--username=test", "--no-sync", "--no-locale");
  const settings = `-h 127.0.0.1 -p ${port} -k ${home} -c fsync=off`;
  run("pg_ctl", "--wait", "--log=log", `--options=${settings}`, "start");
  return {
    url: `postgres://test@127.0.0.1:${port}`,
    stop() {
      run("pg_ctl", "--mode=immediate", "stop");
      rmSync(home, { recursive: true });
    },
  };
}
