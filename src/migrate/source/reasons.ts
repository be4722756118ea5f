/** Why a snapshot stays as it is, and what to do about it. docs/migrating.md lists them. */
export const REASONS = {
  properties:
    "It has property matchers. By hand: write them into the expected value, or pass ignore(…).",
  computed: "Its expected text is not a plain literal. By hand: expect().equal(got), then update.",
  thrown:
    "It checks what a function throws. By hand: catch the error, and pass it to expect().equal(error).",
  soft: "It is soft, and a mismatch in ours would end the test. If that is fine, remove .soft.",
  message: "Its expect(…) has a message, which ours has no place for. Make the message a comment.",
  indirect:
    "It is not of the form expect(value).toMatch…Snapshot(). By hand: pass the value to expectFile().",
  unawaited: "Its promise is not awaited on the spot. Put await right before expect.",
  inSource:
    "It is an in-source test, and an import would reach your production code. Move it to a test file.",
  elsewhere:
    "It is outside the test file, where other test files may share it. By hand: use expectFile(got).",
  unreached: "It did not run, so its value is unknown. Migrate again where it does run.",
  skipped:
    "A skipped test may share it, and that test's snapshot could not be checked. Migrate again with that test on.",
  untrusted: "It is expected to fail, or failed on one try, so its value is not the truth.",
  serializer: "A custom serializer prints its value. By hand: give the type a transformer(…).",
  toJSON:
    "Its snapshot shows the result of a toJSON method, which ours would not call. By hand: check value.toJSON(), or use a transformer(…).",
  mock: "Its snapshot shows what a mock function returned, and ours would show only its calls. Check fn.mock.calls or fn.mock.results instead.",
  opaque:
    "Its value holds an object of which ours would show only the class. Check that object's data instead.",
  volatile:
    "Its value differs from run to run, in a part that the old snapshot did not show. By hand: pass ignore(…) for that part.",
  conflict:
    "It is given values that differ in a part that the old snapshot did not show. Give each an assertion of its own, or ignore(…) that part.",
  mixed: "It is given both strings and other values. Give each kind an assertion of its own.",
  livingFile:
    "Its file is not among the tests, so it may be more than a snapshot. By hand: expectFile(raw(text)).",
  renumbers:
    "It comes before an expectFile(…) of the same test, whose golden it would take. Give it a hint, which becomes its name.",
} as const;
