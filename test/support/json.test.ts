import { expect, test } from "vitest";
import { parseJson } from "../../support/json.js";

test.each([
  ["  \n", "expected JSON, but it is empty"],
  ['{"root": 1', /^not valid JSON at column 11: /],
  ['{"nodes": [1, x]}', 'not valid JSON at column 15: unexpected "x"'],
  ['{\n  "root": 1,\n  "nodes": [?]\n}', 'not valid JSON at line 3, column 13: unexpected "?"'],
  ['{"nodes": [', "not valid JSON at column 12: it ends too soon"],
])("%j is refused with its place", (text, message) => {
  expect(() => parseJson(text)).toThrow(message);
});
