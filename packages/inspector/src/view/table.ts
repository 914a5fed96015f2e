import { create, setText } from './elements.ts';

/** A table of text that reuses its cells. */
export class Table {
  readonly element: HTMLTableElement;
  readonly #body = create('tbody');

  constructor(headings: readonly string[]) {
    const head = create('tr', {}, ...headings.map((heading) => create('th', {}, heading)));
    this.element = create('table', {}, create('thead', {}, head), this.#body);
  }

  show(rows: readonly (readonly string[])[]): void {
    const body = this.#body;
    while (body.rows.length > rows.length) body.deleteRow(-1);
    for (const [index, texts] of rows.entries()) {
      const row = body.rows[index] ?? body.insertRow();
      for (const [column, text] of texts.entries()) setText(row.cells[column] ?? row.insertCell(), text);
    }
  }
}
