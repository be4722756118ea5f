/** Why a snapshot stays as it is, and what to do about it. docs/migrating.md sums them up. */
export const REASONS = {
  unknown:
    "It is a kind of snapshot that has no counterpart here, such as a custom or an ARIA one.",
  computed: "Its expected text is not a plain literal. By hand: expect().equal(got), then update.",
  indirect:
    "It is not a statement of the form expect(value).toMatch…Snapshot(). By hand: pass the value to expectFile().",
  unawaited: "Its promise is not awaited. Put await right before expect.",
  inSource:
    "It is an in-source test, and an import would reach your production code. Move it to a test file.",
  foreign:
    "It is not in an ES module of this project, in JavaScript or TypeScript. By hand: use expectFile(got).",
  shared: (testFile: string): string =>
    `${testFile} may reach it too, and did not pass in this run. Migrate all the test files that import this module together.`,
  unreached: "It did not run, so its value is unknown. Migrate again where it does run.",
  skipped:
    "A skipped test may share it, and that test's snapshot could not be checked. Migrate again with that test on.",
  besideUnreached:
    "Its test has a snapshot that did not run, and that may need the same entry elsewhere. Give each a hint of its own.",
  otherRun:
    "Another config or project runs this test file too, with snapshots that this run did not use. Make them projects of one config and migrate them together, or remove obsolete entries with vitest run --update.",
  untrusted: "It is expected to fail, or failed on one try, so its value is not the truth.",
  testless: "Its test is not known, as in the hook of a concurrent test. Move it into the test.",
  serializer:
    "A snapshot serializer prints its value, and is added in a way that cannot be edited. Put configure(serializer(plugin)) in a setup file, then migrate again.",
  serializerBreaks: (testFile: string): string =>
    `A snapshot serializer prints its value, but ${testFile} fails if that is a rule for the whole suite. Put configure(serializer(plugin)) in a setup file, update that test, then migrate again.`,
  serializedPart:
    "A snapshot serializer prints a part of it that a rule does not reach, such as a node inside markup. Check that part in an assertion of its own.",
  serializedMatcher:
    "A snapshot serializer prints a part that has a property matcher, which cannot stand inside text. By hand: pass scrub(…) for that part.",
  serializedFormat:
    "A snapshot serializer prints it under snapshotFormat, which the rule serializer(…) does not follow. By hand: write a transformer for it.",
  sharedFile: (place: string): string =>
    `Its file would be rewritten, and the snapshot at ${place} may read that file too. Migrate both together, with their tests on.`,
  collection:
    "Its snapshot shows the toJSON of a collection, whose view would show only its items. Check value.toJSON() instead.",
  promise: "Its value is a promise. Await it first.",
  unstorable: (why: string): string => `Its value cannot be stored. ${why}`,
  opaque:
    "Its value holds an object of which ours would show only the class. Check that object's data instead.",
  volatile:
    "Its value varies between runs or projects, in a way that cannot be left out without checking less. By hand: pass ignore(…) for that part.",
  page: "It runs in a browser, and names a file that a page may not have written. By hand: use expectFile(got).",
  mixed: "It is given both strings and other values. Give each kind an assertion of its own.",
  renumbers:
    "It comes before an expectFile(…) of the same test, whose golden it would take. Give it a hint, which becomes its name.",
  taken: (golden: string): string =>
    `Its golden would replace ${golden}. If no test uses that, remove it with vitest run -- --clean.`,
} as const;
