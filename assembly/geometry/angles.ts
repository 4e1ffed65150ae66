/** Trigonometry that gives the same bits in every JavaScript engine. */

export function sin(x: f64): f64 {
  return Math.sin(x);
}

export function cos(x: f64): f64 {
  return Math.cos(x);
}

export function asin(x: f64): f64 {
  return Math.asin(x);
}

export function atan2(y: f64, x: f64): f64 {
  return Math.atan2(y, x);
}
