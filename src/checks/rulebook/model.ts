// A rulebook after loading: plain JSON, so that a hook can cache it and a worker thread can be sent it.
import type { Finding } from '../../findings/finding';

export const LEVELS = ['gentle', 'balanced', 'full'] as const;
export const GATE_MODES = ['block', 'warn', 'off'] as const;
export const NAME_STYLES = ['kebab-case', 'snake_case', 'camelCase', 'PascalCase', 'SCREAMING_SNAKE_CASE'] as const;
export const RISKS = ['info', 'low', 'moderate', 'high', 'critical'] as const;

export type Level = (typeof LEVELS)[number];
export type GateMode = (typeof GATE_MODES)[number];
export type NameStyle = (typeof NAME_STYLES)[number];
export type Risk = (typeof RISKS)[number];
export type Severity = Finding['severity'];
export type NameKind = 'file' | 'function' | 'class' | 'variable' | 'constant';

/** A regular expression or a glob of the rulebook, compiled to the source of a RegExp. */
export interface Pattern {
  text: string;
  line: number;
  source: string;
  flags: string;
  /** A glob too simple to backtrack for long, which may run without a time limit. */
  tame?: boolean;
  negated?: boolean;
}

/** Where one of the project's own rules applies. An empty list does not restrict. */
export interface Scope {
  files: Pattern[];
  exclude: Pattern[];
  languages: string[];
}

export interface Deprecation extends Scope {
  id: string;
  severity?: Severity;
  message?: string;
  replacement?: string;
  imports: string[];
  calls: string[];
  patterns: Pattern[];
}

export type Assertion =
  | { type: 'forbidden_pattern'; pattern: Pattern; message?: string }
  | { type: 'export_exists'; pattern?: Pattern; kind?: string; message?: string };

export interface OwnRule extends Scope {
  id: string;
  name?: string;
  severity?: Severity;
  assertions: Assertion[];
}

export interface Placement {
  files: Pattern[];
  folders: Pattern[];
  reason?: string;
}

export interface Layer {
  name: string;
  source: Pattern[];
  test: string;
}

export interface Sizes {
  sourceWarnLoc: number;
  sourceFailLoc: number;
  testWarnLoc: number;
  testFailLoc: number;
  maxFunctionLoc: number;
  maxFileKb: number;
}

export interface Options {
  monolithDetection: Sizes;
  tempFiles: { patterns: Pattern[] };
  fileProliferation: { threshold: number };
  hardCoded: object;
  typeSafety: object;
  environmentReinforcement: { checkPaths: boolean; checkCommands: boolean };
  overcrowdedFolders: { maxFiles: number; targets: { path: Pattern; maxFiles: number }[] };
  directoryReinforcement: { rules: Placement[] };
  deprecatedPatterns: { patterns: Deprecation[] };
  rules: { rules: OwnRule[] };
  namingConvention: { styles: Partial<Record<NameKind, NameStyle>> };
  flatArchitecture: { targets: { path: Pattern; maxRootFiles: number; minSubdirs: number; exclude: Pattern[] }[] };
  configChaos: { required: Pattern[]; optional: Pattern[] };
  testPyramid: { sourcePatterns: Pattern[]; testPatterns: Pattern[]; layers: Layer[] };
  testSize: { maxRatio: number };
  dependencyHealth: { severityThreshold: Risk };
}

export type DetectorName = keyof Options;

export interface Switches {
  /** Undefined when the rulebook is silent or says `auto`, which leaves it to the level. */
  enabled?: boolean;
  severity?: Severity;
  /** False spares what careful projects do on purpose. Each detector says what that is. */
  strict: boolean;
  exclude: Pattern[];
}

export interface Rulebook {
  file: string;
  level: Level;
  /** For what belongs to no detector. Each detector has its own. */
  strict: boolean;
  gates: { test: GateMode; size: GateMode; hardCoded: GateMode };
  exclude: Pattern[];
  detectors: { [Name in DetectorName]: Options[Name] & Switches };
  /** One line for each key or shape that nothing acts on. */
  notices: string[];
  /** One finding for each pattern that is not valid. */
  faults: Finding[];
}

export function patternFault(
  file: string,
  pattern: Pick<Pattern, 'text' | 'line'>,
  what: string,
  fix: string,
): Finding {
  const message = `The pattern ${pattern.text} ${what}, so it is not applied.`;
  return { rule: 'rulebook-pattern', severity: 'error', file, line: pattern.line, message, fix };
}
