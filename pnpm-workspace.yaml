packages:
  - packages/*
  - benchmarks
  - examples
  - tests

# `pnpm start` and `pnpm test` work on a fresh clone.
verifyDepsBeforeRun: install

# These ship their binaries in platform packages, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
  - sharp
