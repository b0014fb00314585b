/** Runs requests in the worker. Only the latest one counts: work on an earlier one is stopped. */
export class Analyser {
  #worker;
  #busy = false;
  #onResult;

  run(request, onResult) {
    this.#onResult = onResult;
    if (this.#busy) this.#stop();
    this.#worker ??= this.#start();
    this.#busy = true;
    this.#worker.postMessage(request);
  }

  #start() {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }) => this.#finish(data);
    worker.onerror = ({ message }) => {
      this.#stop();
      const reason = message ?? "the worker did not load; is the playground's server still running?";
      this.#finish({ problem: { source: "bytes", reason } });
    };
    return worker;
  }

  #stop() {
    this.#worker.terminate();
    this.#worker = undefined;
  }

  #finish(result) {
    this.#busy = false;
    this.#onResult(result);
  }
}
