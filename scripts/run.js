// Runs a script that imports the source, compiled as the package is. Usage: node scripts/run.js SCRIPT [ARGUMENT…]
import { pathToFileURL } from "node:url";
import { bundleScript } from "./bundle.js";

// The script then finds its own arguments where Node would have put them.
const [script] = process.argv.splice(2, 1);
await import(pathToFileURL(await bundleScript(script)).href);
