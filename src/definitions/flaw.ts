/** Puts `lines` in the place of `count` lines, from `line` on. The file's first line is 1. */

export interface Edit {
  line: number;
  count: number;
  lines: string[];
}
/** An entry that is not valid YAML as it stands. */

export interface Flaw {
  line: number;
  reason: string;
  /** Claude Code reads it as its author meant all the same. */
  tolerated: boolean;
  edit?: Edit;
  /** What to do, when quotes and indentation are not the cure. */
  fix?: string;
}
