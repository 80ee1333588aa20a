// Plays the frames by the clock, skipping any that the browser is too slow for.

class Player {
  #recording;
  #show;
  #time = 0;
  #request = null;

  /** `show` is told the index of each frame. */
  constructor(recording, show) {
    this.#recording = recording;
    this.#show = show;
  }

  get isPlaying() {
    return this.#request !== null;
  }

  /** From the start, if the index is the last. */
  play(index) {
    const { frames } = this.#recording;
    if (frames.length < 2) return;
    this.#time = frames[index < frames.length - 1 ? index : 0].time;
    byId('play').textContent = 'Pause';
    this.#continue(performance.now(), index);
  }

  pause() {
    cancelAnimationFrame(this.#request);
    this.#request = null;
    byId('play').textContent = 'Play';
  }

  #continue(before, shown) {
    this.#request = requestAnimationFrame(() => {
      // A tab that was hidden goes on from where it was.
      const now = performance.now();
      this.#time += Math.min((now - before) / 1000, 1) * byId('speed').value;
      const index = this.#recording.indexAt(this.#time);
      if (index !== shown) this.#show(index);
      if (index < this.#recording.frames.length - 1) this.#continue(now, index);
      else this.pause();
    });
  }
}
