// The shapes that the server sends. docs/console.md describes them.

type DataOrigin = 'headset' | 'synthetic' | 'replay';
type Child = Node | string | number | null | undefined | false | Child[];

interface Check {
  name: string;
  passed: boolean;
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
  displayDelayMs: number;
}

interface Device {
  source: string;
  origin: DataOrigin;
  activity: 'doctor' | 'impedance' | 'monitor' | 'record' | 'run';
  streaming: boolean;
  model: string | null;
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
  fault: { time: number; fault: string; message: string };
  library: {};
  pong: { sent: number; clock: number };
  error: { error: string };
  /** The page's own: the socket opened or closed. */
  connection: { open: boolean };
  /** The page's own: the library, fetched anew. */
  catalogue: Catalogue;
}

interface Protocol {
  title: string;
  summary: string;
  kind: 'tasks' | 'oddball' | 'n-back' | 'pictures';
  instructions: string;
  runs: number;
  trials: number;
  seconds: number;
  restSeconds: number;
  jitterSeconds: number;
  leadInSeconds: number;
}

interface ProtocolListing {
  id: string;
  builtIn: boolean;
  protocol: Protocol | null;
  error: string | null;
}
interface Trial {
  label: string;
  text: string;
  example: string | null;
  picture: string | null;
  restSeconds: number;
  notice: string | null;
}
interface Plan {
  protocol: Protocol;
  trials: Trial[];
}
interface RecordRequest {
  protocol: string;
  participant: string;
  group?: string;
  model?: string;
}
interface Answers {
  targets: number;
  hits: number;
  nonTargets: number;
  falseAlarms: number;
  unanswered: number;
  reactionMs: number | null;
}

interface Screening {
  outcome: string;
  positive: string;
  score: number;
  low: number;
  high: number;
  trialsUsed: number;
  trialsRejected: number;
  sensitivity: number;
  specificity: number;
  people: number;
  summary: string;
}

interface Recording {
  id: string;
  created: string;
  origin: DataOrigin;
  title: string;
  participant: string;
  group: string | null;
  model: string | null;
  completion: 'recording' | 'complete' | 'interrupted';
  hasEveryClass: boolean;
  trials: number;
  seconds: number;
  lostSamples: number;
  bytes: number;
  performance: Answers | null;
  timing: Timing | null;
  screening: Screening | null;
}

interface TrainingSource {
  origin: DataOrigin;
  protocol: string;
  participants: string[];
}

interface Dataset {
  id: string;
  title: string;
  cohort: boolean;
  source: TrainingSource;
  runs: number;
  seconds: number;
  groups: Record<string, number>;
  lack: string | null;
}

interface Model {
  id: string;
  created: string;
  title: string;
  recipe: string;
  bytes: number;
  classes: string[];
  channels: string[];
  triggers: string[];
  eventLocked: boolean;
  cohort: boolean;
  source: TrainingSource | null;
  heldOut: { split: string; balancedAccuracy: number; chance: number; betterThanChance: boolean; verdict: string } | null;
}

interface Catalogue {
  recordings: Recording[];
  datasets: Dataset[];
  models: Model[];
  protocols: ProtocolListing[];
  pictures: Record<string, number>;
  freeBytes: number;
}
