import fc from "fast-check";
import { expect, test } from "vitest";
import { isPlainGraph } from "../../../model/formats/plain-graph.js";
import { scanReply } from "../../../runner/drivers/reply-scanner.js";
import { ByteLineSplitter } from "../../../runner/files/lines.js";

const text = fc.oneof(fc.string({ unit: "binary", maxLength: 4 }), fc.constantFrom("f2", '"', "\\", "", "Aa", "BB"));
const id = fc.oneof(fc.nat(20), fc.nat(), fc.constant(2 ** 47), text);
const node = fc.record(
  { id, label: text, args: fc.array(id, { maxLength: 3 }), dom: fc.option(id) },
  { requiredKeys: ["id", "label"] },
);
const reply = fc
  .tuple(fc.constantFrom("graph", "changed"), id, fc.array(node, { maxLength: 3 }), fc.constantFrom(0, 1))
  .map(([field, root, nodes, spaces]) =>
    JSON.stringify({ [field]: { root, nodes } }, null, spaces).replaceAll("\n", ""),
  );

function scanned(line) {
  const plain = scanReply(Buffer.concat([Buffer.from(line), Buffer.from("\n")]));
  return plain && { [plain.field]: plain.graph };
}

test("the scanner reads the usual replies as JSON.parse does", () => {
  fc.assert(
    fc.property(reply, fc.constantFrom("", "\r"), (line, end) => {
      expect(scanned(line + end)).toEqual(JSON.parse(line));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("the scanner accepts a damaged reply only if it is still a plain one, and then reads it rightly", () => {
  const damage = fc.constantFrom("", ...'{}[],:"\\0-.e \t\u0001', "null", '"dom":1,', '"root":"x",', "9".repeat(16));
  let accepted = 0;
  fc.assert(
    fc.property(reply, fc.nat(), fc.nat(2), damage, (whole, place, cut, put) => {
      const bytes = Buffer.from(whole);
      const at = place % bytes.length;
      const line = Buffer.concat([bytes.subarray(0, at), Buffer.from(put), bytes.subarray(at + cut)]);
      const read = scanned(line);
      if (!read) return;
      accepted++;
      const parsed = JSON.parse(line.toString());
      expect(read).toEqual(parsed);
      expect(isPlainGraph(Object.values(parsed)[0])).toBe(true);
    }),
    { seed: 1, numRuns: 10_000 },
  );
  expect(accepted).toBeGreaterThan(200);
});

test("bytes are cut into the same lines wherever the chunks end", () => {
  const bytes = Buffer.from("λ\n\nab\nunfinished");
  for (let size = 1; size <= bytes.length; size++) {
    const splitter = new ByteLineSplitter(9);
    const lines = [];
    for (let at = 0; at < bytes.length; at += size) lines.push(...splitter.push(bytes.subarray(at, at + size)));
    expect([lines.map(String), splitter.overflowing]).toEqual([["λ\n", "\n", "ab\n"], true]);
  }
});
