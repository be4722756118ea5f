// A test may check a mock through `mock.calls`. The probe sees a list like any other, and only the
// source shows that its items are calls.
import { unpackTree } from "../core/value/placeholders/some.js";
import { changesOf, childrenOf, is, pick, sameTree, type Tree } from "../core/value/tree.js";

const ALL_CALLS = /\.mock\.calls(?:\.length)?\s*[,)]/;
const ONE_CALL = /\.mock\.calls(?:\[|\.at\()/;

const NEVER_CALLED = "turns a count of calls into 0";
const DROPS_CALL = "drops an expected call from the test";

/**
 * For each run, what its edit does that is more likely a bug.
 *
 * @param subjectOf The source of a run's `expect(…)`.
 */
export function doubtsAboutCalls(
  runs: readonly { readonly taskId: string; readonly difference?: string }[],
  subjectOf: (index: number) => string | undefined,
): (string | undefined)[] {
  const partOf = (i: number, subject: RegExp): Tree | undefined => {
    const { difference } = runs[i];
    const isOfCalls = difference !== undefined && subject.test(subjectOf(i) ?? "");
    return isOfCalls ? childrenOf(unpackTree(difference))[0] : undefined;
  };
  const changes = runs.map((_, i) => changesOf(partOf(i, ONE_CALL) ?? null));
  return runs.map(({ taskId }, i) => {
    const all = partOf(i, ALL_CALLS) ?? null;
    if (pick(all, "got") === 0) return NEVER_CALLED;
    const losesCall = is(all, "list") && all.items.some((one) => pick(one, "got") === undefined);
    // If one assertion gives up a value that another takes on, the calls have moved.
    const isPassedOn = ({ want }: { want?: Tree }): boolean =>
      changes.some(
        (own, j) =>
          j !== i && runs[j].taskId === taskId && own.some(({ got }) => sameTree(got, want)),
      );
    return losesCall || changes[i].some(isPassedOn) ? DROPS_CALL : undefined;
  });
}
