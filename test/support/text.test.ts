import { expect, test } from "vitest";
import { grouped } from "../../support/text.js";

test.each([0, 999, 1000, -100, -123_456, 84_702_951, 1234.5678, 1e21])(
  "%d is grouped as in American English",
  (value) => {
    expect(grouped(value)).toBe(value.toLocaleString("en-US"));
  },
);
