/** One measurement of ours beside the same measurement of a peer, from the same run. */
export interface Comparison {
  name: string;
  unit: string;
  ours: number;
  /** The peer's name. */
  peer: string;
  theirs: number;
  /** Which way is good. Default `'lower'`. */
  better?: 'lower' | 'higher';
  /** The target: how many times better than the peer ours must be. */
  atLeast?: number;
  /** A target for `ours` itself, in `unit`. */
  atMost?: number;
}

/** A measurement that stands alone, with its target if it has one. */
export interface Figure {
  name: string;
  unit: string;
  value: number;
  atMost?: number;
  atLeast?: number;
}

/** Where a suite puts its results. Each shows as soon as it is given. */
export interface Report {
  compare(comparison: Comparison): void;
  figure(figure: Figure): void;
  note(text: string): void;
}

/** What `src/NAME/suite.ts` exports as `suite`. */
export interface Suite {
  /** What is measured, and how the peers are set up. */
  description: string;
  /** Names what the suite needs and this machine lacks, if anything. The suite is then skipped. */
  missing?(): string | undefined | Promise<string | undefined>;
  run(report: Report): void | Promise<void>;
}
