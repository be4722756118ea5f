/** For a value that a test checks, other values that must fail against the same snapshot. */
export const changedInputs = new Map();
