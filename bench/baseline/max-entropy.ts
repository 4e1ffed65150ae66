import { MAX_VERTICES, type PlainTable } from "./table.ts";

const rows = (count: number): Float64Array[] => Array.from({ length: count }, () => new Float64Array(MAX_VERTICES + 1));
const [edges, lengths, perLengths, priors, logX, logY, terms] = rows(7);
export const [sx, sy, perRho, rhoX, rhoY] = rows(5);

/** For point q, which are taken in order: the vectors to the vertices, and 1/ρ and −∇ρ/ρ of each edge. */
export function inverseDistances({ size: n, x, y, pointX, pointY }: PlainTable, q: number): void {
  const u = pointX[q],
    v = pointY[q];
  for (let a = 0; q === 0 && a < n; a++) edges[a] = Math.sqrt((x[a + 1] - x[a]) ** 2 + (y[a + 1] - y[a]) ** 2);
  for (let a = 0; a <= n; a++) {
    sx[a] = x[a] - u;
    sy[a] = y[a] - v;
    perLengths[a] = 1 / (lengths[a] = Math.sqrt(sx[a] * sx[a] + sy[a] * sy[a]));
  }
  for (let a = 0; a < n; a++) {
    const sine = sx[a] * sy[a + 1] - sy[a] * sx[a + 1],
      cosine = sx[a] * sx[a + 1] + sy[a] * sy[a + 1];
    const product = lengths[a] * lengths[a + 1],
      half = 0.5 * (lengths[a] + lengths[a + 1] + edges[a]);
    perRho[a] = cosine < 0 ? (half * (product - cosine)) / (sine * sine) : half / (product + cosine);
    rhoX[a] = perRho[a] * (sx[a] * perLengths[a] + sx[a + 1] * perLengths[a + 1]);
    rhoY[a] = perRho[a] * (sy[a] * perLengths[a] + sy[a + 1] * perLengths[a + 1]);
  }
}

function setPriors(n: number): void {
  for (let a = 0, before = n - 1; a < n; before = a++) {
    terms[a] = priors[a] = perRho[before] * perRho[a];
    logX[a] = rhoX[before] + rhoX[a];
    logY[a] = rhoY[before] + rhoY[a];
  }
}

function solvePoint({ size: n, values, gradientX, gradientY }: PlainTable, row: number): void {
  let lambdaX = 0,
    lambdaY = 0,
    trialX = 0,
    trialY = 0,
    least = Infinity,
    isPolished = false;
  for (;;) {
    let z = 0,
      mx = 0,
      my = 0,
      xx = 0,
      xy = 0,
      yy = 0;
    for (let a = 0; a < n; a++) {
      const wx = terms[a] * sx[a],
        wy = terms[a] * sy[a];
      z += terms[a];
      mx += wx;
      my += wy;
      xx += wx * sx[a];
      xy += wx * sy[a];
      yy += wy * sy[a];
    }
    const perZ = 1 / z;
    mx *= perZ;
    my *= perZ;
    xx = xx * perZ - mx * mx;
    xy = xy * perZ - mx * my;
    yy = yy * perZ - my * my;
    const perDeterminant = 1 / (xx * yy - xy * xy),
      hxx = yy * perDeterminant,
      hxy = -xy * perDeterminant,
      hyy = xx * perDeterminant;
    const stepX = hxx * mx + hxy * my,
      stepY = hxy * mx + hyy * my,
      decrement = stepX * mx + stepY * my,
      accepted = z < least * (1 + 1e-12);
    if (!isPolished && accepted && decrement < 1e-12) {
      for (let a = 0; a < n; a++) {
        const change = stepX * sx[a] + stepY * sy[a];
        terms[a] *= 1 - change * (1 - 0.5 * change);
      }
      isPolished = true;
      continue;
    }
    if (isPolished) {
      let gx = 0,
        gy = 0,
        axx = 1,
        axy = 0,
        ayx = 0,
        ayy = 1;
      for (let a = 0; a < n; a++) {
        const phi = (terms[a] *= perZ),
          cx = (sx[a] -= mx),
          cy = (sy[a] -= my),
          px = phi * logX[a],
          py = phi * logY[a];
        gx += px;
        gy += py;
        axx -= cx * px;
        axy -= cx * py;
        ayx -= cy * px;
        ayy -= cy * py;
      }
      const bxx = axx * hxx + ayx * hxy,
        bxy = axx * hxy + ayx * hyy,
        byx = axy * hxx + ayy * hxy,
        byy = axy * hxy + ayy * hyy;
      for (let a = 0; a < n; a++) {
        values[row + a] = terms[a] * (1 - stepX * sx[a] - stepY * sy[a]);
        gradientX[row + a] = terms[a] * (logX[a] - gx + bxx * sx[a] + bxy * sy[a]);
        gradientY[row + a] = terms[a] * (logY[a] - gy + byx * sx[a] + byy * sy[a]);
      }
      return;
    }
    if (accepted) {
      least = z;
      lambdaX += trialX;
      lambdaY += trialY;
    }
    trialX = accepted ? stepX / Math.max(1, decrement) : trialX / 2;
    trialY = accepted ? stepY / Math.max(1, decrement) : trialY / 2;
    for (let a = 0; a < n; a++)
      terms[a] = priors[a] * Math.exp(-(lambdaX + trialX) * sx[a] - (lambdaY + trialY) * sy[a]);
  }
}

export function plainMaxEntropy(table: PlainTable): void {
  for (let q = 0; q < table.count; q++) {
    inverseDistances(table, q);
    setPriors(table.size);
    solvePoint(table, q * table.size);
  }
}
