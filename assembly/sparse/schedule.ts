// Who updates whom in a Cholesky factorisation, and how threads share out the panels.
import { stopIfAborted } from "../dense/abort";
import { Ints } from "../dense/arrays";
import { Factor } from "./panels";

/** The states of a panel. One that is SHAKY is done, but has a pivot not far above round-off. */
export const PENDING = 0,
  DONE = 1,
  FAILED = 2,
  SHAKY = 3;
const SPINS = 4000;
const NAP_NANOSECONDS = 20_000;

@unmanaged
export class Schedule {
  /** Per panel: where its subtree starts, and where its updates do. */
  firstDescendants: Ints;
  updateOffsets: Ints;
  /** Pairs of a source panel and its first row among the target's columns. */
  updates: Ints;
  /** Pairs that bound runs of panels. A task depends on earlier ones only. */
  tasks: Ints;
  taskCount: i32;
  /** The number of tasks taken, and then each panel's state. All start as 0. */
  progress: Ints;

  @inline takeTask(): i32 {
    return atomic.add<i32>(changetype<usize>(this.progress), 1);
  }
  @inline stateAddress(panel: i32): usize {
    return changetype<usize>(this.progress.from(panel + 1));
  }
}

export function describeSchedule(
  schedule: Schedule,
  firstDescendants: Ints,
  updateOffsets: Ints,
  updates: Ints,
  tasks: Ints,
  taskCount: i32,
  progress: Ints,
): void {
  schedule.firstDescendants = firstDescendants;
  schedule.updateOffsets = updateOffsets;
  schedule.updates = updates;
  schedule.tasks = tasks;
  schedule.taskCount = taskCount;
  schedule.progress = progress;
}

/** Advances each target's cursor by the updates that it gets from these sources, and lists them if there is a list. */
export function listUpdates(factor: Factor, cursors: Ints, updates: Ints, first: i32, last: i32): void {
  for (let source = first; source < last; source++) {
    const rows = factor.rowsOf(source),
      height = factor.height(source);
    for (let i = factor.width(source); i < height;) {
      const target = factor.panels[rows[i]],
        end = factor.columns[target + 1];
      if (updates.exists) {
        updates[2 * cursors[target]] = source;
        updates[2 * cursors[target] + 1] = i;
      }
      cursors[target]++;
      while (i < height && rows[i] < end) i++;
    }
  }
}

/** @inline */
export function publish(schedule: Schedule, panel: i32, state: i32): void {
  atomic.store<i32>(schedule.stateAddress(panel), state);
}

/** The state of a panel, once it has one. A thread that works alone never waits. @inline */
export function awaitPanel(schedule: Schedule, panel: i32): i32 {
  const address = schedule.stateAddress(panel);
  for (let spins = 0; atomic.load<i32>(address) == PENDING; spins++) {
    stopIfAborted();
    if (spins > SPINS) atomic.wait<i32>(address, PENDING, NAP_NANOSECONDS);
  }
  return atomic.load<i32>(address);
}
