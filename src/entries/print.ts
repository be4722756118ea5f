export {
  importFrom,
  printer,
  sortKeys,
  type Printed,
  type PrintOption,
  type PrintSettings,
} from "../core/codegen/options.js";
export { print, printModule, toSource, type Source } from "../core/codegen/print.js";
export { PrintError } from "../core/value/path.js";
