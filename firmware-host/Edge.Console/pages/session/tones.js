// @ts-check
// Tones that begin and end a task, for someone whose eyes are closed.

/** @type {AudioContext | undefined} */
let audio;

/** Call during a click or a key press: browsers allow sound only after one. */
export function enableTones() {
  audio ??= new AudioContext();
  audio.resume().catch(() => {});
}

/** @param {'high' | 'low'} pitch */
export function tone(pitch) {
  if (audio?.state === 'running') {
    const oscillator = new OscillatorNode(audio, { frequency: pitch === 'high' ? 880 : 440 });
    const volume = new GainNode(audio, { gain: 0.2 });
    volume.gain.setTargetAtTime(0, audio.currentTime + 0.1, 0.04);
    oscillator.connect(volume).connect(audio.destination);
    oscillator.start();
    oscillator.stop(audio.currentTime + 0.4);
  }
}
