// Base64, in which bytes cross between processes.
import { browserHost } from "./browser-host.js";
import { builtin, need } from "./host.js";

export function toBase64(bytes: Uint8Array): string {
  return (
    browserHost?.toBase64(bytes) ??
    need(builtin?.("node:buffer")).Buffer.from(bytes).toString("base64")
  );
}

export function fromBase64(text: string): Uint8Array {
  return (
    browserHost?.fromBase64(text) ?? need(builtin?.("node:buffer")).Buffer.from(text, "base64")
  );
}
