// An update warns of a path of this machine in a stored value, and a migration leaves a hidden one out.
import { splitAtFolder } from "../core/format/strings.js";
import { machineFolders } from "../platform/files.js";

/** Which of this machine's folders a text names, outside the project's root. */
export function machineFolderIn(text: string, root: string | undefined): string | undefined {
  return machineFolders().find(([, folder]) => {
    const holdsFolder = (piece: string): boolean =>
      splitAtFolder(piece, folder)
        .slice(1)
        .some((rest) => /^[\\/]/.test(rest) || piece === folder);
    return splitAtFolder(text, root).some(holdsFolder);
  })?.[0];
}
