/** Something that the user has to change. */
export interface Problem {
  /** What is wrong and how to cure it. */
  readonly message: string;
  /** The dotted path of the field, such as `to.impedance`. */
  readonly field?: string;
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  readonly column?: number;
}

/** Bad input, or a design that cannot be made. The command exits with status 2 on it. */
export class DesignError extends Error {
  override readonly name = "DesignError";
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const list = [problems].flat();
    super(list.map(describeProblem).join("\n"));
    this.problems = list;
  }
}

/** One line in the form that editors link to: `file:line:column: field: message`. */
export function describeProblem({ file, line, column, field, message }: Problem): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return [place, field, message].filter(Boolean).join(": ");
}
