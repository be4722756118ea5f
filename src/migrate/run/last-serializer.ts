// Listed first in `snapshotSerializers`, so that Vitest asks it after all of the user's.
export { lastSerializer as default } from "./printing-watch.js";
