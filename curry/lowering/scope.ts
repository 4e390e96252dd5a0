/** What names mean at a place in a program. */
import { errorAt, type Place, unsupported } from "../../model/notation/syntax.js";
import { InputError } from "../../support/errors.js";
import { quote } from "../../support/text.js";
import type { Callable, Symbols } from "../symbols.js";
import type { Definition, Local } from "./core.js";

export type Meaning = Local | Callable | Definition;

const IO = new Set(
  "putStr putStrLn putChar print getLine getChar readFile writeFile return >> >>= mapM_ mapM".split(" "),
);

/**
 * What a name means if its declaration is unsupported, as that of a record's field is. Looking the name up throws it.
 * Unlike other errors of lowering, its message has the file's name already.
 */
export class Refusal extends InputError {
  constructor(
    message: string,
    readonly isConstructor: boolean,
  ) {
    super(message);
  }
}

export class Scope {
  private readonly names = new Map<string, Meaning | Refusal>();

  /** The names in `hidden` are not looked for in `outer`. */
  constructor(
    private readonly outer?: Scope,
    private readonly hidden?: ReadonlySet<string>,
  ) {}

  /** With `at`, a second definition of the name in this scope is an error at that place. */
  define(name: string, meaning: Meaning | Refusal, at?: Place): void {
    if (at && this.names.has(name)) throw errorAt(at, `${quote(name)} is defined twice`);
    this.names.set(name, meaning);
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  /** Declarations decide this, and the case of the name does not. */
  isConstructor(name: string): boolean {
    const meaning = this.find(name);
    return meaning instanceof Refusal ? meaning.isConstructor : meaning !== undefined && "siblings" in meaning;
  }

  lookUp(name: string, at: Place): Meaning {
    const meaning = this.find(name);
    if (meaning instanceof Refusal) throw meaning;
    if (meaning) return meaning;
    if (name === "Prelude") throw unsupported(at, "qualified names");
    throw IO.has(name) ? unsupported(at, `IO actions such as ${name}`) : errorAt(at, `${quote(name)} is not defined`);
  }

  private find(name: string): Meaning | Refusal | undefined {
    return this.names.get(name) ?? (this.hidden?.has(name) ? undefined : this.outer?.find(name));
  }
}

/** The constructor with this label, or else a literal, which needs no declaration. */
export function symbolFor(symbols: Symbols, label: string): Callable {
  return symbols.constructorOf(label) ?? { label, arity: 0 };
}
