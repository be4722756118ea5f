import { autogold } from "vitest-autogold/plugin";

const project = (test) => ({ plugins: [autogold()], test });

export default {
  plugins: [autogold()],
  test: {
    projects: [
      project({ name: "main", include: ["*.test.js"] }),
      project({ name: "app", root: "./app", include: ["../*.above.js"] }),
    ],
  },
};
