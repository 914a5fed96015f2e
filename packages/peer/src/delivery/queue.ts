/** A first-in, first-out queue whose `shift` takes constant time at any length, as an array's does not. */
export class Queue<Item> {
  #front: Item[] = [];
  #back: Item[] = [];

  peek(): Item | undefined {
    if (!this.#front.length && this.#back.length) [this.#front, this.#back] = [this.#back.reverse(), this.#front];
    return this.#front[this.#front.length - 1];
  }

  push(item: Item): void {
    // A lone item, which is the usual case, then needs no reversing.
    (this.#front.length || this.#back.length ? this.#back : this.#front).push(item);
  }

  unshift(item: Item): void {
    this.#front.push(item);
  }

  shift(): Item | undefined {
    this.peek();
    return this.#front.pop();
  }
}
