/** How the engine fails: with a value that names the cause, which the edge turns into words. */
export type Result<Value, Failure> = { ok: true; value: Value } | { ok: false; failure: Failure };

export function ok<Value>(value: Value): Result<Value, never> {
  return { ok: true, value };
}

export function fail<const Failure>(failure: Failure): Result<never, Failure> {
  return { ok: false, failure };
}
