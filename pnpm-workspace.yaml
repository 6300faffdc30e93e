packages:
  - packages/*
  - apps/*
  - examples/scs-backend

# cvxjs names these as dependencies, but they are not on the registry or not needed.
overrides:
  cvxjs>clarabel-wasm: "-"
  cvxjs>clarabel-wasm-nodejs: "-"
  cvxjs>highs: "-"

# .npmrc silences npm alone.
loglevel: info
