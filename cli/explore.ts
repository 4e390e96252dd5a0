import { join } from "node:path";
import { explorerPage, readExplored } from "../commands/explore.js";
import { EXPLORER_FILE } from "../reports/explorer-address.js";
import { replaceOwn } from "./own-files.js";

/** Writes the explorer, opened at `file` if that is given, and gives its path. Any report in the directory stays. */
export async function writeExplorer(directory: string, file?: string): Promise<string> {
  const path = join(directory, EXPLORER_FILE);
  replaceOwn(path, explorerPage(file === undefined ? undefined : await readExplored(file)));
  return path;
}
