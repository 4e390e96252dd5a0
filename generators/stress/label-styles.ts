/**
 * Labels like those of real programs, in several styles. Each style aims at one way in which an engine may go wrong
 * when it stores a label or makes a key for a rule. No label needs an escape in JSON.
 */
import type { RandomSource } from "../random/source.js";

/** An operation's name begins with a small letter, after its last dot. A constructor's does not. */
type Role = "operation" | "constructor" | "constant";

/** Draws a name, which may be one that it gave before. `count` grows with each call. */
export type Namer = (role: Role, count: number) => string;

const cased = (role: Role, word: string): string =>
  role === "operation" ? word : word[0].toUpperCase() + word.slice(1);

const MODULES = ["Prelude", "Data.List", "Data.Map.Internal", "Control.Search.AllValues", "Compiler.FlatCurry.Types"];
const WORDS = ["map", "mapM", "mapM_", "foldr", "foldr1", "insert", "insertBy", "insertWith", "lookup", "lookUp"];

/** Long names that differ only at the end, only at the start, or only in the middle. */
function qualified(random: RandomSource): Namer {
  const filler = "Instance".repeat(random.pick([0, 0, 1, 2, 4, 9, 33]));
  const [module, word] = [random.pick(MODULES), random.pick(WORDS)];
  return random.pick<Namer>([
    (role) => `${module}${filler}.${cased(role, random.pick(WORDS))}`,
    (role, count) => `${module}${filler}.${cased(role, word)}_case${count}`,
    (role, count) => `M${count}.${module}.${cased(role, word)}${filler}`,
    (role, count) => `${module}${filler}.${cased(role, "impl")}#${100 + count}#${word}${filler}#${module.length}`,
  ]);
}

/** Names that collide if an engine joins them into a key: `concat` + `MapMap` equals `concatMap` + `Map`. */
function joining(random: RandomSource): Namer {
  const [stem, joint] = [random.pick(["Map", "T", "T1"]), random.pick(["", "", "", "", "_", ".", ",", " ", "/", ":"])];
  const counts = { operation: 0, constructor: 0 };
  return (role) => {
    const stems = Array<string>(counts[role === "operation" ? role : "constructor"]++).fill(stem);
    if (role !== "operation") return [stem, ...stems].join(joint);
    return (joint === "." ? [...stems, "concat"] : ["concat", ...stems]).join(joint);
  };
}

/** The widths at which an integer stops fitting a byte, a float, or a word that has a few bits of tag. */
const WIDTHS = [7, 8, 15, 16, 24, 28, 29, 30, 31, 32, 47, 48, 53, 56, 59, 60, 61, 62, 63, 64, 128];

const OTHER_LITERALS = ["0.0", "-0.0", "1.0", "1.50", "1.0e-2", "1e3", "0.1", "007", "-0", "+1", "0x10", "'a'", "'1'"];

/** Constants are small integers, those at the edge of one width, and a few other literals. */
function numeric(random: RandomSource): Namer {
  const edge = 2n ** BigInt(random.pick(WIDTHS));
  const others = qualified(random);
  return (role, count) => {
    if (role !== "constant") return others(role, count);
    if (random.chance(0.15)) return random.pick(OTHER_LITERALS);
    return String(random.pick([0n, edge, edge, -edge]) + BigInt(random.between(-1, 1)));
  };
}

/** Characters of two, three and four bytes; "é" as one character and as two; and two with the same low byte. */
const FOREIGN = ["ö", "ß", "\u00e9", "e\u0301", "λ", "һ", "İ", "→", "木", "本", "𝔸", "𝔹"];

function foreign(random: RandomSource): Namer {
  const prefix = "größe".repeat(random.pick([0, 1, 2, 5])) + "x".repeat(random.between(0, 3));
  const ending = (): string => random.pick(FOREIGN) + (random.chance(0.4) ? ending() : "");
  return (role) => (role !== "operation" && random.chance(0.3) ? "Ω" : cased(role, `n${prefix}`)) + ending();
}

/** The two blocks of each pair have the same value under a common string hash: 31h + c, 33h + c, and h + c in turn. */
const COLLIDING = [
  ["Aa", "BB"],
  ["Ab", "BA"],
  ["xy", "yx"],
];

function colliding(random: RandomSource): Namer {
  const blocks = random.pick(COLLIDING);
  return (role, count) =>
    cased(role, "h") + [...count.toString(2).padStart(5, "0")].map((bit) => blocks[+bit]).join("");
}

/** Names that an engine might mistake for a built-in symbol of its own, for a variable, or for the choice. */
const RESERVED = {
  operation: ["x", "y", "failed", "apply", "free", "choice", "ind", "constructor", "toString", "length", "main"],
  constructor: [":", "(,)", "++", "??", "?!", "<?>", "Prelude.?", "=:=", "$!", "Choice", "Fwd", "Ind", "__proto__"],
  constant: ["[]", "()", "_", "True", "False", "Nothing", "Nil", "Fail", "NaN", "Infinity"],
};

function reserved(random: RandomSource): Namer {
  return (role) => random.pick(RESERVED[role]);
}

/** A program that counts makes a new label at nearly every step. */
function counting(): Namer {
  return (role, count) => (role === "constant" ? String(count) : `${cased(role, "s")}_${count}`);
}

export const STYLES = { qualified, joining, numeric, foreign, colliding, reserved, counting };

export type Style = keyof typeof STYLES;
