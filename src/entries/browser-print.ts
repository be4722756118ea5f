import "../platform/browser.js";

export * from "./print.js";
