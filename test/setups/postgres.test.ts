// A small HTTP API on a real PostgreSQL server, with a database that the global setup makes and drops.
import { afterAll, beforeAll, expect } from "vitest";
import { config, source, test, text } from "../e2e/project.js";
import { startPostgres } from "./postgres.js";
import { withHeavyPackages } from "./setup.js";

/** Both `CREATE` and `DROP` fail unless setups and teardowns alternate. */
const GLOBAL_SETUP = text`
  import pg from "pg";
  import { serve } from "./api.js";

  export default async function setup(project) {
    const admin = new pg.Client(process.env.SERVER + "/postgres");
    await admin.connect();
    await admin.query("CREATE DATABASE shop");
    const db = new pg.Client(process.env.SERVER + "/shop");
    await db.connect();
    await db.query(\`CREATE TABLE users (
      id serial PRIMARY KEY, name text UNIQUE, token uuid DEFAULT gen_random_uuid(),
      created timestamptz DEFAULT now(), state text DEFAULT 'new')\`);
    const server = await serve(db);
    project.provide("api", "http://127.0.0.1:" + server.address().port);
    return async () => {
      server.closeAllConnections();
      server.close();
      await db.end();
      await admin.query("DROP DATABASE shop");
      await admin.end();
    };
  }
`;

const API = text`
  import { createServer } from "node:http";
  import { json } from "node:stream/consumers";

  const WELCOMED = "welcomed";
  const PAGE_SIZE = 10;

  async function answer(db, request) {
    if (request.method === "GET") {
      const { rows } = await db.query("SELECT * FROM users ORDER BY id");
      return [200, { pageSize: PAGE_SIZE, users: rows }];
    }
    const { name } = await json(request);
    const insert = "INSERT INTO users (name) VALUES ($1) ON CONFLICT DO NOTHING RETURNING *";
    const [user] = (await db.query(insert, [name])).rows;
    if (!user) return [409, { error: "taken" }];
    const welcome = () => db.query("UPDATE users SET state = $1 WHERE id = $2", [WELCOMED, user.id]);
    setTimeout(() => welcome().catch(() => {}), 20);
    return [201, user];
  }

  export function serve(db) {
    const server = createServer(async (request, response) => {
      const [status, body] = await answer(db, request);
      response.writeHead(status).end(JSON.stringify(body));
    });
    return new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server)));
  }
`;

const TESTS = source`
  import { inject, vi } from "vitest";

  async function call(name) {
    const response = await fetch(inject("api"), name && { method: "POST", body: JSON.stringify({ name }) });
    return { status: response.status, body: await response.json() };
  }

  test("signs up", async () => {
    expect().equal(await call("first"));
  });

  test("refuses a name that is taken", async () => {
    expect((await call("first")).status).toBe(409);
  });

  test("welcomes each user", async () => {
    await vi.waitFor(async () => expect().equal((await call()).body.users[0].state));
    expect((await call("second")).status).toBe(201);
    await vi.waitFor(async () => expectFile((await call()).body.users));
  });

  test("counts", async () => {
    const { body } = await call();
    expect().equal(body.users.map(({ id }) => id));
    await expect(call("third")).resolves.toMatchObject({ status: 201, body: { id: 4 } });
    expect(body.pageSize).toBe(10);
  });
`;

let server;
beforeAll(async () => void (server = await startPostgres()), 600_000);
afterAll(() => server?.stop());

test("--stabilize, --update and fix each finish in one command, and keep serial ids exact", async ({
  project,
}) => {
  const app = withHeavyPackages(
    project({ "global.js": GLOBAL_SETUP, "api.js": API, "api.test.js": TESTS }),
  ).write({ "vitest.config.js": config('{ globalSetup: "./global.js" }') });
  app.env.SERVER = server.url;
  const written = () =>
    app.read("api.test.js") + app.read("testdata/api.test.js/welcomes_each_user.golden");

  await app.pass("vitest run -- --stabilize");
  const stabilized = written();
  // The insert that is refused takes the id 2.
  expect(stabilized.match(/(?<=\bid: )[^,\s]+/g)).toEqual(["1", "4", "1", "3"]);
  expect(stabilized).toContain("expect([1, 3])");
  expect(stabilized).toContain("status: 201,\n");
  expect(stabilized.match(/token: expect.some\("uuid"\)/g)).toHaveLength(3);
  expect(stabilized.match(/created: expect.some\("time"\)/g)).toHaveLength(3);
  await app.pass();

  app.edit("api.js", '"welcomed"', '"greeted"');
  await app.pass("vitest run --update");
  expect(written()).toBe(stabilized.replaceAll('"welcomed"', '"greeted"'));
  await app.pass();

  app.edit("api.js", '"greeted"', '"active"').edit("api.js", "SIZE = 10", "SIZE = 25");
  await app.pass("autogold fix --yes");
  expect(written()).toBe(
    stabilized.replaceAll('"welcomed"', '"active"').replace("toBe(10)", "toBe(25)"),
  );
  await app.pass();
});
