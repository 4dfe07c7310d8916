// The shapes of what importing sends and is sent.

interface ImportNeed {
  option: string;
  choices: string[];
}

type ImportField = 'participant' | 'group' | 'label' | 'task' | 'age' | 'sex' | 'site' | 'consent';

interface ImportRow extends Record<ImportField, string> {
  key: string;
  file: string;
  options: Record<string, string>;
  readmit: boolean;
  hasEvents: boolean;
  needs: ImportNeed[];
  problem: string | null;
  wasErased: boolean;
  recording: string | null;
  warnings: string[];
  /** Only the page knows of this: the row is not to be imported. */
  skipped?: boolean;
}

interface ImportReview {
  rows: ImportRow[];
  tables: string[];
  table: string | null;
  others: string[];
  notes: string[];
}

interface ImportState {
  id: string;
  isRunning: boolean;
  rows: ImportRow[];
}

interface Conflict {
  id: string;
  participant: string;
  field: string;
  here: string;
  there: string;
  recorded: string | null;
}

interface PoolingQuestion {
  codes: string[];
  erasures: string[];
  conflicts: Conflict[];
}

interface PoolingOutcome {
  study: string;
  recordings: number;
  models: number;
  known: number;
  withheld: number;
  erased: number;
  corrected: number;
}
