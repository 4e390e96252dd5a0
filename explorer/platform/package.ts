/** Stands in for support/package.ts, which reads the disk. scripts/explorer.js writes in the two constants. */
declare const PACKAGE_FILES: Record<string, string>;
declare const PACKAGE_VERSION: string;

export const VERSION: string = PACKAGE_VERSION;

export function packageText(name: string): string {
  return PACKAGE_FILES[name];
}
