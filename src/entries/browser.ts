import "../host/browser.js";

export * from "./index.js";
