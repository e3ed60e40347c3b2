// Undo and redo, over states that are never changed in place.

const MOST_STEPS = 300;

export class History {
  #past = [];
  #future = [];
  #run = null;

  constructor(now) {
    this.now = now;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** The state from which a change of this `run` starts: changes of one run, such as typing, make one step. */
  base(run) {
    return run && run === this.#run ? this.#past.at(-1) : this.now;
  }

  change(next, run = null) {
    if (!run || run !== this.#run) this.#past = [...this.#past.slice(-MOST_STEPS), this.now];
    [this.now, this.#future, this.#run] = [next, [], run];
  }

  undo() {
    this.#move(this.#past, this.#future);
  }

  redo() {
    this.#move(this.#future, this.#past);
  }

  #move(from, to) {
    if (!from.length) return;
    to.push(this.now);
    [this.now, this.#run] = [from.pop(), null];
  }
}
