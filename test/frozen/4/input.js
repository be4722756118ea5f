/** For a value that a test checks, other values that must fail against the same snapshot. */
export const changedInputs = new Map();

/** Returns `make(1)`, the value to check. `make(2)` must be a near miss of it. */
export function input(make) {
  const got = make(1);
  changedInputs.set(got, [make(2)]);
  return got;
}
