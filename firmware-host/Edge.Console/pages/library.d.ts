// The shapes of what the library holds.

interface Protocol {
  title: string;
  summary: string;
  kind: 'tasks' | 'rest' | 'oddball' | 'n-back' | 'pictures' | 'flicker' | 'board';
  instructions: string;
  runs: number;
  trials: number;
  seconds: number;
  restSeconds: number;
  jitterSeconds: number;
  leadInSeconds: number;
  cues: { label: string }[] | null;
}

interface ProtocolListing {
  id: string;
  builtIn: boolean;
  protocol: Protocol | null;
  study: string | null;
  revision: string;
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
  layout: Layout;
}
/** Names a protocol's file, or a study for the protocol as that froze it. */
interface RecordRequest {
  protocol?: string;
  study?: string;
  participant: string;
  group?: string;
  details?: Record<string, string>;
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
  reason?: string;
  positive: string;
  score: number;
  low: number;
  high: number;
  trialsUsed: number;
  trialsRejected: number;
  secondsUsed?: number;
  secondsRejected?: number;
  sensitivity: number;
  specificity: number;
  people: number;
  summary: string;
}

interface Interval {
  low: number;
  high: number;
}

interface ResultSheet {
  verdict: string;
  reasons: string[];
  warnings: string[];
  model: string | null;
  otherGroup: string | null;
  outdated: string[];
  replaces: string | null;
  sensitivity: Interval | null;
  specificity: Interval | null;
  hitRate: Interval | null;
  falseAlarmRate: Interval | null;
}

interface Recording {
  id: string;
  study: string;
  problems: string[];
  excluded: boolean;
  sheet: ResultSheet | null;
  created: string;
  origin: DataOrigin;
  title: string;
  participant: string;
  group: string | null;
  model: string | null;
  completion: 'recording' | 'complete' | 'interrupted';
  hasEveryClass: boolean;
  fileName: string | null;
  label: string | null;
  dateIsUnknown: boolean;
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
  study: string;
  cohort: boolean;
  source: TrainingSource;
  classes: string[];
  conditions: string[];
  included: string[];
  excluded: string[];
  days: number;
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
  heldOut: HeldOut | null;
  study: string | null;
  synthetic: boolean;
  hasReport: boolean;
  issuesCommands: boolean;
  idleClass: string | null;
  positive: string | null;
  condition: string | null;
  choices: Partial<TrainChoices> | null;
  recordings: string[];
  warnings: string[];
  tests: ModelTest[];
}

/** The optional fields are absent from the scores of version 1.0, or from what is remembered of a deleted model. */
interface HeldOut {
  split: string;
  balancedAccuracy: number;
  interval: Interval;
  chance: number;
  betterThanChance: boolean;
  rejectRate: number;
  acceptedAccuracy?: number | null;
  verdictKind?: 'better-than-chance' | 'not-shown' | 'confounded' | 'leaks';
  rarelyAnswers?: boolean;
  subjectAuc?: number | null;
  subjectAucInterval?: Interval | null;
  headline?: string;
  detail?: string;
  verdict?: string;
  advice?: string[];
  commands?: CommandScore | null;
  perClass?: { name: string; recall: number }[];
}

interface CommandScore {
  right: number;
  wrong: number;
  missed: number;
  medianSeconds?: number | null;
  selectionsPerMinute?: number | null;
  pauseSeconds: number;
  falsePerMinute?: number | null;
}

interface ModelTest {
  recording: string;
  recorded: string;
  balancedAccuracy: number | null;
  answered: number;
  scored: number;
}

interface TrainChoices {
  positive: string | null;
  condition: string | null;
  recipe: string | null;
  classes: string[] | null;
  channels: string[] | null;
  smooth: number | null;
  average: number | null;
  threshold: number | null;
  maxError: number | null;
  spareElectrodes: number | null;
  bestChannels: number | null;
  falsePerMinute: number | null;
  idle: string | null;
}

interface Study {
  id: string;
  created: string;
  protocol: string;
  title: string;
  frozen: Protocol | null;
}

interface PersonNote {
  participant: string;
  text: string;
  age: number | null;
  sex: string | null;
  site: string | null;
  consent: string | null;
}

interface Balance {
  factor: string;
  groups: Record<string, string>;
  warning: string | null;
}

interface Overview {
  rate: number;
  channels: string[];
  seconds: number;
  events: { onset: number; duration: number; label: string }[];
  moreEvents: number;
  gaps: { onset: number; duration: number }[];
}

interface Excerpt {
  rate: number;
  index: number;
  data: (number[] | null)[];
}

interface Language {
  name: string;
  tag: string;
  direction: 'ltr' | 'rtl';
  credit: string;
  phrases: Record<string, string>;
  texts: Record<string, string>;
}

interface LanguageListing {
  id: string;
  name: string;
  isOwn: boolean;
  missing: number;
  error: string | null;
}

interface Catalogue {
  language: Language;
  languages: LanguageListing[];
  recordings: Recording[];
  datasets: Dataset[];
  models: Model[];
  protocols: ProtocolListing[];
  boards: BoardListing[];
  pictures: Record<string, number>;
  freeBytes: number;
  studies: Study[];
  notes: PersonNote[];
  revisions: Record<string, string>;
  balances: Record<string, Balance[]>;
  leftOut: Record<string, string>;
}
