/** What a kernel over cells returns. src/space/status.ts has the matching messages. */
export const enum Status {
  Done,
  /** A Newton iteration for the shape functions did not converge. */
  Diverged,
  /** A local system is singular. */
  Singular,
  /** A tensor coefficient is not symmetric positive definite. */
  NotPositive,
  /** The cell is turned inside out. */
  Inverted,
  /** Round-off would spoil the shape functions of this cell. */
  IllConditioned,
}
