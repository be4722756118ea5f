import { compileModule } from "svelte/compiler";
import * as client from "svelte/internal/client";
import * as server from "svelte/internal/server";

/** Compiles a class that uses runes, as Svelte's plugin for Vite would, and returns it. */
export function classWithRunes(source: string, generate: "client" | "server", dev = false) {
  const { code } = compileModule(`export default ${source}`, { generate, dev }).js;
  const body = code.replace(/^import .*$/gm, "").replace("export default", "return");
  return new Function("$", body)(generate === "client" ? client : server);
}
