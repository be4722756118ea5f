import "../host/browser.js";

export * from "./print.js";
