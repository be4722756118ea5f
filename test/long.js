// `npm run test:long`: runs the property tests again and again, each pass with the next seed, until
// one fails or the time is up.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";

const USAGE = "Usage: npm run test:long -- [--minutes=10] [--seed=NUMBER] [part of a file's name…]";

/** How many times the usual number of cases one pass tries. Tests that start Vitest are far slower. */
const scaleOf = (file) => (file.startsWith("test/e2e/") ? 1 : 5);

function stop(message) {
  console.error(message);
  process.exit(1);
}

function readArguments() {
  const options = { minutes: { type: "string", default: "10" }, seed: { type: "string" } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [minutes, seed] = [Number(values.minutes), Number(values.seed ?? randomInt(2 ** 30))];
    if (!(minutes > 0)) throw new Error("--minutes must be a number above 0.");
    if (!Number.isInteger(seed)) throw new Error("--seed must be a whole number.");
    return { minutes, firstSeed: seed, filters: positionals };
  } catch (error) {
    stop(`${error.message}\n${USAGE}`);
  }
}

/** The test files that use fast-check. One with a seed of its own would only repeat itself. */
function propertyFiles() {
  const files = readdirSync("test", { recursive: true })
    .map((name) => `test/${name.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".test.ts") && !/^test\/(?:browser|frozen|setups)\//.test(file))
    .filter((file) => readFileSync(file, "utf8").includes('from "fast-check"'))
    .sort((a, b) => scaleOf(b) - scaleOf(a) || a.localeCompare(b));
  for (const file of files) {
    const text = readFileSync(file, "utf8");
    if (!text.includes('/seeded.js"') || /\b(?:seed|numRuns): (?:\d|Number)/.test(text))
      stop(`${file} must take its seed and its count from runs() or batch() in test/seeded.ts.`);
  }
  return files;
}

const { minutes, firstSeed, filters } = readArguments();
const files = propertyFiles().filter(
  (file) => filters.length === 0 || filters.some((filter) => file.includes(filter)),
);
if (files.length === 0) stop(`No property test's name contains ${filters.join(" or ")}.`);

console.log(`Seed ${firstSeed}. To repeat this run: npm run test:long -- --seed=${firstSeed}`);
const deadline = Date.now() + minutes * 60_000;
let count = 0;
for (; Date.now() < deadline; count++) {
  const file = files[count % files.length];
  const seed = firstSeed + Math.floor(count / files.length);
  console.log(`seed ${seed}  ${file}`);
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", "--testTimeout=0", file],
    {
      env: { ...process.env, TEST_SEED: seed, TEST_SCALE: scaleOf(file) },
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  if (status !== 0) {
    const again = `TEST_SEED=${seed} TEST_SCALE=${scaleOf(file)} npx vitest run --testTimeout=0 ${file}`;
    stop(`${stdout}${stderr}\nTo repeat this failure: ${again}`);
  }
}
const unreached = files.slice(count);
console.log(`No failure in ${count} runs of a file, from seed ${firstSeed}.`);
if (unreached.length > 0) console.log(`The time ran out before: ${unreached.join(", ")}`);
