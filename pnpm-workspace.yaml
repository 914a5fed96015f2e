packages:
  - packages/*
  - demo
  - e2e
onlyBuiltDependencies:
  - esbuild
  - msgpackr-extract
  - node-datachannel
