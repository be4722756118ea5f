import { defineConfig } from "vitest/config";
import { autogold } from "vitest-autogold/plugin";

export default defineConfig({ plugins: [autogold()] });
