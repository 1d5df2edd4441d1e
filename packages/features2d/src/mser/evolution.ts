/** The χ² distribution of three degrees of freedom, from the series of the incomplete gamma function. */
function chiSquared3(x: number): { below: number; density: number } {
  const density = Math.sqrt(x / (2 * Math.PI)) * Math.exp(-x / 2);
  let sum = 0;
  for (let k = 3, term = x / 3; term > 1e-17 * sum; k += 2, term *= x / k) sum += term;
  return { below: 2 * density * sum, density };
}

/**
 * The distance in colour that each step of the evolution reaches, over the mean distance. Distances
 * follow χ² of three degrees, so its quantiles give each step about as many edges.
 */
export function evolutionSteps(count: number): Float64Array {
  const steps = new Float64Array(count);
  // Newton's method converges from the last quantile, and for the first from the law near zero.
  let x = Math.cbrt((4.5 * Math.PI) / count ** 2);
  for (let i = 1; i < count; i++) {
    for (let round = 0; round < 6; round++) {
      const { below, density } = chiSquared3(x);
      x += (i / count - below) / density;
    }
    steps[i] = x / 3;
  }
  return steps;
}
