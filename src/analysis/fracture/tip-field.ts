/** Williams's fields at the tip of a crack along the negative x axis, for a unit stress intensity factor. */

export interface TipMaterial {
  readonly mu: number;
  /** Kolosov's constant: 3 − 4ν in plane strain, (3 − ν) / (1 + ν) in plane stress. */
  readonly kappa: number;
}

/** The displacement gradient, row by row, of u = √(r / 2π) v(θ) / 2μ in mode I (0) or II (1). */
export function tipGradient({ mu, kappa }: TipMaterial, mode: number, r: number, theta: number): number[] {
  const cos = Math.cos(theta),
    sin = Math.sin(theta),
    c = Math.cos(theta / 2),
    s = Math.sin(theta / 2);
  const [v, slopes] =
    mode === 0
      ? [
          [(kappa - cos) * c, (kappa - cos) * s],
          [sin * c - ((kappa - cos) * s) / 2, sin * s + ((kappa - cos) * c) / 2],
        ]
      : [
          [(kappa + 2 + cos) * s, -(kappa - 2 + cos) * c],
          [((kappa + 2 + cos) * c) / 2 - sin * s, ((kappa - 2 + cos) * s) / 2 + sin * c],
        ];
  const scale = 1 / (2 * mu * Math.sqrt(2 * Math.PI * r));
  return [0, 1].flatMap((i) => [
    scale * ((cos * v[i]) / 2 - sin * slopes[i]),
    scale * ((sin * v[i]) / 2 + cos * slopes[i]),
  ]);
}

export function tipStress({ mu, kappa }: TipMaterial, [xx, xy, yx, yy]: readonly number[]): number[] {
  const pressure = ((mu * (3 - kappa)) / (kappa - 1)) * (xx + yy);
  return [pressure + 2 * mu * xx, mu * (xy + yx), mu * (xy + yx), pressure + 2 * mu * yy];
}
