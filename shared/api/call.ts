import * as z from 'zod';

/** One call of the contract. Its input is checked when it arrives; inputs and outputs are JSON. */
export interface Call<Input extends z.ZodType, Output> {
  input: Input;
  /** Never set: it only carries the type. */
  output?: Output;
}

export function call<Shape extends z.ZodRawShape>(
  shape: Shape,
): { returns: <Output>() => Call<z.ZodObject<Shape, z.core.$strict>, Output> } {
  return { returns: () => ({ input: z.strictObject(shape) }) };
}

export type Handlers<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends Call<infer Input, infer Output>
    ? (input: z.output<Input>) => Promise<Output>
    : never;
};

export const id = z.string().min(1).max(2000);
export const ids = z.array(id).max(100_000);
/** A name, path or query: one line of text. */
export const line = z
  .string()
  .max(8192)
  .regex(/^[^\0\r\n]*$/);
/** A branch or commit as the user typed it, which git must not take for an option. */
export const revision = line.regex(/^[^-]/);
export const text = z.string().max(1024 * 1024);
