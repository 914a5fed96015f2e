/** The one error class of every rallynet package. Branch on `code`, which is stable; `message` says what to do. */
export class RallynetError<Code extends string = string> extends Error {
  /** Always `'RallynetError'`. */
  override readonly name = 'RallynetError';
  /** A kebab-case name for what went wrong. The troubleshooting page lists them all. */
  readonly code: Code;

  constructor(code: Code, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
