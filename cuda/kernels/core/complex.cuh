// Complex numbers whose parts have the type T.
#pragma once

typedef struct {
  T re, im;
} Complex;

FUNCTION Complex complexOf(T re, T im) {
  const Complex value = {re, im};
  return value;
}

FUNCTION Complex conjugate(Complex a) { return complexOf(a.re, -a.im); }

FUNCTION Complex scaled(Complex a, T scale) { return complexOf(a.re * scale, a.im * scale); }

FUNCTION Complex times(Complex a, Complex b) {
  return complexOf(fma(a.re, b.re, -a.im * b.im), fma(a.im, b.re, a.re * b.im));
}

// a × b + c.
FUNCTION Complex timesPlus(Complex a, Complex b, Complex c) {
  return complexOf(fma(a.re, b.re, fma(-a.im, b.im, c.re)), fma(a.im, b.re, fma(a.re, b.im, c.im)));
}
