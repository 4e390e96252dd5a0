/** How bubblecheck's own values become fast-check arbitraries, and how fast-check's runner is called. */
import * as fc from "fast-check";

/** An arbitrary that makes each value whole, and shrinks it by edits of the value itself. */
export class Edited<T> extends fc.Arbitrary<T> {
  constructor(
    private readonly make: (random: fc.Random, biasFactor?: number) => T,
    private readonly smaller: (value: T) => Generator<T>,
  ) {
    super();
  }

  generate(random: fc.Random, biasFactor?: number): fc.Value<T> {
    return new fc.Value(this.make(random, biasFactor), undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(value: T): fc.Stream<fc.Value<T>> {
    // Version 4 of fast-check takes its own `Stream` here. Version 5 has none, and takes the iterators of Node 22.
    const { Stream } = { ...fc };
    const all = Stream ? new Stream(this.smaller(value)) : (this.smaller(value) as unknown as fc.Stream<T>);
    return all.map((smaller) => new fc.Value(smaller, undefined));
  }
}

/** What a property says of one value. "stop" ends the run, whether it is searching or shrinking. */
export type Outcome = "passes" | "fails" | "stop";

/**
 * Runs a property. What it throws, such as an interrupt, is no failure of the value: it ends the run, and is thrown on.
 * The host's settings of fast-check do not apply, since a time limit or a plugin there could leave runs out.
 */
export async function runProperty<T>(
  arbitrary: fc.Arbitrary<T>,
  outcomeOf: (value: T) => Promise<Outcome>,
  parameters: { seed: number; numRuns: number; path?: string },
): Promise<void> {
  const thrown: unknown[] = [];
  const predicate = async (value: T): Promise<boolean> => {
    const outcome = await outcomeOf(value).catch((error): Outcome => {
      thrown.push(error);
      return "stop";
    });
    if (outcome === "stop") throw new fc.PreconditionFailure(true);
    return outcome === "passes";
  };
  // Without its default plugins, `assert` does not throw at a failure. Version 5 of fast-check has no `check`.
  const quietly = { ...parameters, noDefaultPlugins: true, noGlobalPlugins: true };
  await withDefaultSettings(() => fc.assert(fc.asyncProperty(arbitrary, predicate), quietly));
  if (thrown.length > 0) throw thrown[0];
}

/** fast-check reads its global settings at once, so `start` need not be waited for. */
function withDefaultSettings<T>(start: () => T): T {
  const settings = fc.readConfigureGlobal();
  fc.resetConfigureGlobal();
  try {
    return start();
  } finally {
    fc.configureGlobal(settings);
  }
}
