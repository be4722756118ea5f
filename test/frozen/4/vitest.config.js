import { autogold } from "vitest-autogold/plugin";

export default { plugins: [autogold()] };
