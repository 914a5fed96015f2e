/** An entity's fields as plain data. */
export type State = Record<string, unknown>;
