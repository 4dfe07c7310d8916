// The shapes of the feed's messages. docs/console.md describes them.

type DataOrigin = 'headset' | 'synthetic' | 'replay' | 'imported';
type Child = Node | string | number | null | undefined | false | Child[];

interface Check {
  name: string;
  passed: boolean;
  warning?: boolean;
  detail: string;
  fix: string | null;
}
interface SelfTest {
  passed: boolean;
  checks: Check[];
}
interface Impedance {
  channels: { name: string; kiloohms: number | null; rating: string }[];
  withheld: string | null;
}
interface Timing {
  clockErrorMs: number;
  frameMs: number;
  lateFrames: number;
  droppedTrials: number;
  displayDelayMs: number;
}

interface DeviceSettings {
  electrodes: string[] | null;
  gain: number | null;
  osc: string | null;
  pins: Record<string, number> | null;
  keys: Record<string, string> | null;
  dwell: number | null;
  resumeLive: boolean;
}

interface Device {
  source: string;
  origin: DataOrigin;
  activity: 'doctor' | 'impedance' | 'monitor' | 'record' | 'run' | 'parked';
  hasBoard: boolean;
  hasChip: boolean;
  settings: DeviceSettings;
  streaming: boolean;
  model: string | null;
  muted: boolean;
  recording: string | null;
  problem: string | null;
  restarts: number;
  selfTest: SelfTest | null;
  impedance: Impedance | null;
}

interface Job {
  title: string;
  state: 'running' | 'done' | 'failed' | 'cancelled';
  stage: string;
  done: number;
  total: number;
  model: string | null;
  error: string | null;
}

interface Decision {
  time: number;
  status: 'ok' | 'uncertain' | 'bad-signal';
  label: string | null;
  probabilities: Record<string, number> | null;
  reason?: string;
  latencyMs?: number;
  event?: string;
  eventTime?: number;
  output?: string | null;
  command?: string | null;
  without?: string[];
}

interface Messages {
  hello: { client: string };
  device: Device;
  job: Job;
  start: { rate: number; channels: string[]; classes?: string[] };
  samples: { index: number; data: (number | null)[][] };
  quality: { time: number; lostSamples: number; channels: { name: string; faults: string[] }[] };
  decision: Decision;
  marker: { time: number; label: string };
  fault: { time: number; fault: string; channel?: string; message: string };
  library: {};
  pong: { sent: number; clock: number };
  error: { error: string };
  /** The page's own: the socket opened or closed. */
  connection: { open: boolean };
  /** The page's own: the library, fetched anew. */
  catalogue: Catalogue;
}
