/** What generated code has done, for tests to see. Users see no difference, since the interpreter takes over. */
export const tally = {
  reads: 0,
  writes: 0,
  /** How often it has given up. */
  failures: 0,
  /** The last error that can only be a mistake in the code itself, or in a getter of the value. */
  defect: undefined as unknown,
};

export function noteDefect(error: unknown): undefined {
  if (error instanceof TypeError || error instanceof ReferenceError || error instanceof SyntaxError)
    tally.defect = error;
}
