import { InputError, messageOf } from "./errors.js";
import { quote } from "./text.js";

/** Locating a stray character parses the text about twenty times, so it is done only up to this length. */
const SEARCHED_UP_TO = 4_000_000;

/** `JSON.parse`, with a complaint of one line that gives the place. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (text.trim() === "") throw new InputError("expected JSON, but it is empty");
    const { offset, cause } = diagnose(text, messageOf(error).replace(/\s+/g, " "));
    if (offset === undefined) throw new InputError(`not valid JSON: ${cause}`);
    const lines = text.slice(0, offset).split("\n");
    const column = `column ${lines[lines.length - 1].length + 1}`;
    throw new InputError(
      `not valid JSON at ${text.trimEnd().includes("\n") ? `line ${lines.length}, ` : ""}${column}: ${cause}`,
    );
  }
}

/**
 * V8's message has the position of some errors. For the rest, bisection finds the shortest prefix of the text that no
 * ending could make valid. Its last character is the stray one.
 */
function diagnose(text: string, message: string): { offset?: number; cause: string } {
  const located = /^(.*?)(?: in JSON)? at position (\d+)/.exec(message);
  if (located) return { offset: Number(located[2]), cause: located[1] };
  if (message.includes("end of JSON")) return { offset: text.trimEnd().length, cause: "it ends too soon" };
  if (text.length > SEARCHED_UP_TO) return { cause: message };
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (hasStrayCharacter(text.slice(0, middle))) bad = middle;
    else good = middle;
  }
  return { offset: good, cause: `unexpected ${quote(text[good])}` };
}

/** V8 words its message in this way for an unexpected character, and not for a text that merely ends too soon. */
function hasStrayCharacter(prefix: string): boolean {
  try {
    JSON.parse(prefix);
    return false;
  } catch (error) {
    return messageOf(error).endsWith("is not valid JSON");
  }
}
