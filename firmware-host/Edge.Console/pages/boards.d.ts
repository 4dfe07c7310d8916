// The shapes of boards, and of targets on a screen. docs/boards.md describes them.

interface BoardTarget {
  text: string;
  does: 'say' | 'type' | 'command' | 'open' | 'undo' | 'speak' | 'copy' | 'clear' | 'pause' | 'gap';
  value: string | null;
}

interface Board {
  title: string;
  summary: string;
  columns: number | null;
  targets: BoardTarget[];
  runs: number;
  rounds: number | null;
  seconds: number;
  restSeconds: number;
}

interface BoardListing {
  id: string;
  builtIn: boolean;
  board: Board | null;
  error: string | null;
  needsCalibration: boolean;
}

interface PlacedTarget {
  label: string;
  text: string;
  gaps: number;
  /** 0 if it does not flicker. */
  hertz: number;
  degrees: number;
}

interface Layout {
  targets: PlacedTarget[];
  columns: number | null;
}
