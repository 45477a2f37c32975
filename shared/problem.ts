/** Something that stops a job, ready to show in the window or on a terminal. */
export interface Problem {
  /** Stable and kebab-case, for programs: `local-edits`, `wrong-password`. */
  code: string;
  /** The cause, as a sentence. */
  message: string;
  /** What the user can do about it, as a sentence. */
  next: string;
}

/** Thrown for a failure that we foresaw. Any other error is a fault of ours or of the machine. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** Goes by name, since each bundle has its own copy of the class. */
export function isRefusal(error: unknown): error is Refusal {
  return error instanceof Error && error.name === 'Refusal';
}

export function problemOf(error: unknown): Problem {
  if (isRefusal(error)) return error.problem;
  return {
    code: 'unexpected',
    message: error instanceof Error ? error.message : String(error),
    next: 'Try again. If it happens again, please report it with this message.',
  };
}
