// @ts-check
// Tones for someone whose eyes are closed: they begin and end a task, and sound the live class.

const PITCHES = { high: 880, low: 440 };

/** A pentatonic scale, in semitones: any two of its notes are easy to tell apart. */
const SCALE = [0, 7, 12, 4, 16, 9, 19, 2];

/** @type {AudioContext | undefined} */
let audio;

/** Call during a click or a key press: browsers allow sound only after one. */
export function enableTones() {
  audio ??= new AudioContext();
  return audio.resume().catch(() => {});
}

/** @param {'high' | 'low'} pitch */
export const tone = (pitch) => play(PITCHES[pitch]);

/** @param {number} index of a class */
export const classTone = (index) => play(330 * 2 ** (SCALE[index % SCALE.length] / 12));

/** The two tones of a task, to set the volume by. */
export async function testTones() {
  await enableTones();
  play(PITCHES.high);
  play(PITCHES.low, 0.5);
}

/** @type {AudioBufferSourceNode | undefined} */
let playing;

/** Plays a sound file, in place of any that is still playing. @param {ArrayBuffer} file */
export async function playSound(file) {
  audio ??= new AudioContext();
  const buffer = await audio.decodeAudioData(file);
  playing?.stop();
  playing = new AudioBufferSourceNode(audio, { buffer });
  playing.connect(audio.destination);
  playing.start();
}

/** @param {number} frequency */
function play(frequency, delaySeconds = 0) {
  if (audio?.state === 'running') {
    const start = audio.currentTime + delaySeconds;
    const oscillator = new OscillatorNode(audio, { frequency });
    const volume = new GainNode(audio, { gain: 0.2 });
    volume.gain.setTargetAtTime(0, start + 0.1, 0.04);
    oscillator.connect(volume).connect(audio.destination);
    oscillator.start(start);
    oscillator.stop(start + 0.4);
  }
}
