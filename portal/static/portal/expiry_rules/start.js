// Gives each rule's field its drop-downs once it shows, whether the page or a script put it there.

customElements.define(
  "rule-builder",
  class extends HTMLElement {
    #showing = new ResizeObserver(() => this.offsetWidth && this.#start());
    #builder;

    connectedCallback() {
      this.#showing.observe(this);
    }

    disconnectedCallback() {
      this.#showing.disconnect();
      this.#builder?.stop();
      this.#builder = undefined;
    }

    async #start() {
      this.#showing.disconnect();
      const { Builder } = await import("./builder.js");
      if (this.isConnected) this.#builder ??= new Builder(this);
    }
  },
);
