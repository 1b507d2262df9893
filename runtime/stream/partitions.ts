import { MinHeap } from "./heap.ts";

/** Generated code adds the recent rows and the state of the frames. */
interface PartitionState {
  /** Once the watermark has passed this, the first unfinished row may be able to finish. */
  wake: number;
  isWatched: boolean;
}

/** The partitions of one window in a stream. */
export class Partitions<State extends PartitionState> {
  readonly #create: () => State;
  /** By id. */
  readonly #states: State[] = [];
  readonly #alarms = new MinHeap<{ time: number; state: State }>((a, b) => a.time - b.time);

  constructor(create: () => State) {
    this.#create = create;
  }

  /** Makes sure that there are this many. */
  grow(count: number): State[] {
    while (this.#states.length < count) this.#states.push(this.#create());
    return this.#states;
  }

  /** One alarm is enough, since a partition that wakes too early sets another. */
  watch(state: State): void {
    if (state.isWatched || state.wake === Infinity) return;
    state.isWatched = true;
    this.#alarms.push({ time: state.wake, state });
  }

  /** The partitions that may have rows to finish. */
  due(watermark: number): Iterable<State> {
    if (watermark === Infinity) return this.#states;
    return Array.from(
      this.#alarms.popWhile(({ time }) => time < watermark),
      ({ state }) => {
        state.isWatched = false;
        return state;
      },
    );
  }
}
