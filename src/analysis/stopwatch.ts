/** Gives a function that returns the seconds since it was last called, or since now. */
export function stopwatch(): () => number {
  let last = performance.now();
  return () => {
    const start = last;
    last = performance.now();
    return (last - start) / 1000;
  };
}
