/** Values by their place in their type: `ord` and `chr`, and what the Prelude needs for `succ`, `pred` and ranges. */
import { charLabel, charOf, isIntLabel } from "../../model/notation/literals.js";
import { refuseQuotient } from "../quotient.js";
import { FAILED } from "../symbols.js";
import { type Matched, node, type Template } from "../template.js";
import { type Context, codeOf, illTyped, onCodes, type Primitive, type Reduce, strict } from "./primitive.js";

const LAST_CHAR = 0x10ffffn;

/** A code that is out of range gives the first or the last character, as Curry's `chr` does. */
function nearestChar(code: bigint): string {
  return charLabel(String.fromCodePoint(Number(code < 0n ? 0n : code > LAST_CHAR ? LAST_CHAR : code)));
}

/** The place of an Int, a Char or a constructor in its type. No constructor of that type may take arguments. */
function placeOf(label: string, { symbols }: Context, matched: Matched): bigint {
  refuseQuotient(label);
  const code = codeOf(label);
  if (code !== undefined) return code;
  const siblings = symbols.constructorOf(label)?.siblings;
  if (!siblings || siblings.some(({ arity }) => arity > 0)) throw illTyped(matched, label);
  return BigInt(siblings.findIndex((sibling) => sibling.label === label));
}

/** The value at `place` in the type of `label`, or undefined if that is past an end of the type. */
function valueAt(place: bigint, label: string, { symbols }: Context): string | undefined {
  if (isIntLabel(label)) return String(place);
  if (charOf(label)) return place >= 0n && place <= LAST_CHAR ? nearestChar(place) : undefined;
  return symbols.constructorOf(label)?.siblings[Number(place)]?.label;
}

/** A primitive of `x` and `n` that looks for the value n places after x. */
function shifting(result: (found: Template | undefined, context: Context) => Template): Primitive {
  const reduce: Reduce = (heads, context, matched) => {
    const [place, by] = heads.map(({ label }) => placeOf(label, context, matched));
    const found = valueAt(place + by, heads[0].label, context);
    return result(found === undefined ? undefined : node(found), context);
  };
  return strict(2, reduce, "to-int");
}

const placesAfter: Reduce = (heads, context, matched) => {
  const [to, from] = heads.map(({ label }) => placeOf(label, context, matched));
  return node(String(to - from));
};

export const ENUMERATION: Record<string, Primitive> = {
  ord: onCodes(1, ([code]) => node(String(code)), "to-char"),
  chr: onCodes(1, ([code]) => node(nearestChar(code)), "to-int"),
  shifted: shifting((found) => found ?? node(FAILED)),
  maybeShifted: shifting((found, { call }) => (found ? call("Just", found) : call("Nothing"))),
  placesAfter: strict(2, placesAfter, "to-same-type"),
};
