import "../platform/browser.js";

export * from "./compare.js";
