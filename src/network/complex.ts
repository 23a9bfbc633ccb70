export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function complex(re: number, im: number): Complex {
  return { re, im };
}

export function plus(a: Complex, b: Complex): Complex {
  return complex(a.re + b.re, a.im + b.im);
}

export function minus(a: Complex, b: Complex): Complex {
  return complex(a.re - b.re, a.im - b.im);
}

export function times(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

export function over(a: Complex, b: Complex): Complex {
  const size = b.re * b.re + b.im * b.im;
  return complex((a.re * b.re + a.im * b.im) / size, (a.im * b.re - a.re * b.im) / size);
}

/** Either root. The smaller part comes from a quotient, so that a slight loss is not lost to cancellation. */
export function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
  const smaller = larger === 0 ? 0 : im / (2 * larger);
  return complex(re >= 0 ? larger : smaller, re >= 0 ? smaller : larger);
}

export function decibels({ re, im }: Complex): number {
  return 10 * Math.log10(re * re + im * im);
}
