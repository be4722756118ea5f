export {
  importFrom,
  printer,
  sortKeys,
  type Printed,
  type PrintOption,
  type PrintSettings,
} from "../generate/options.js";
export { print, printModule, toSource, type Source } from "../generate/print.js";
export { PrintError } from "../value/path.js";
