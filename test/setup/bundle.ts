// Tests import the source. But worker threads, Z3 and the real command run from dist/, so each run bundles it anew.
import { bundlePackage } from "../../scripts/bundle.js";

export default async function setup(project) {
  project.onTestsRerun(bundlePackage);
  await bundlePackage();
}
