// Chooses the earlier layout that each version of a source is drawn from. A version that was drawn
// before starts where it did then, and one that was only half typed is not built upon.

/** A version of the source that has been drawn. */
export interface Step {
  source: string;
  /** In the `dot` format. */
  layout: string;
  /** What it was drawn from. */
  start?: Step;
}

/** The most versions whose start is remembered. Each holds on to a layout. */
const MAX_VERSIONS = 2000;

const statementsOf = (source: string) => source.split(/[\n;{}]/).map((each) => each.trim()).filter(Boolean);
const wordsOf = (source: string) => new Set(source.match(/[\p{L}\p{N}_]+/gu));

/** What `items` has more often than `others` has, in order. */
function surplus(items: string[], others: string[]): string[] {
  const spare = new Map<string, number>();
  others.forEach((each) => spare.set(each, (spare.get(each) ?? 0) + 1));
  return items.filter((each) => {
    const count = spare.get(each) ?? 0;
    spare.set(each, count - 1);
    return count <= 0;
  });
}

/** Whether a step was only on the way to `source`: it added nothing, or the last statement that it added is gone. */
function wasHalfTyped(step: Step, start: Step, source: string): boolean {
  const statements = statementsOf(step.source);
  const added = surplus(statements, statementsOf(start.source));
  const wasPasted = added.length > statements.length / 2;
  return added.length === 0 || (!wasPasted && surplus(statements, statementsOf(source)).includes(added[added.length - 1]));
}

/** Whether half the words of the shorter source are in the other. */
function areAkin(one: string, other: string): boolean {
  const [few, many] = [wordsOf(one), wordsOf(other)].sort((a, b) => a.size - b.size);
  return [...few].filter((word) => many.has(word)).length >= few.size / 2;
}

export class Steady {
  private last: Step | undefined;
  private readonly starts = new Map<string, Step | undefined>();

  /** Undefined for a fresh layout. */
  startOf(source: string): Step | undefined {
    if (this.starts.has(source)) {
      return this.starts.get(source);
    }
    let step = this.last;
    while (step?.start && wasHalfTyped(step, step.start, source)) {
      step = step.start;
    }
    return step && areAkin(step.source, source) ? step : undefined;
  }

  /** From now on, `source` is drawn from `start`. */
  setStart(source: string, start: Step | undefined): void {
    this.starts.delete(source);
    this.starts.set(source, start);
    if (this.starts.size > MAX_VERSIONS) {
      const [oldest] = this.starts.keys();
      this.starts.delete(oldest);
    }
  }

  keep(step: Step): void {
    this.last = step;
    this.setStart(step.source, step.start);
  }
}
