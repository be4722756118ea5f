import "../host/browser.js";

export * from "./compare.js";
